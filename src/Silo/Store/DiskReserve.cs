using System.Security.Cryptography;

namespace JabCluster.Silo;

/// <summary>
/// A file that only holds room, so that jobs can be cancelled and deleted on a full disk. One writer uses it at a time.
/// </summary>
internal sealed class DiskReserve(string folder)
{
    // Twice the size that SQLite lets its write-ahead log reach.
    private const int Bytes = 8 << 20;

    private const int LeftFreeBytes = 1 << 20;

    private readonly string _file = Path.Combine(folder, "reserve");
    private bool _isWhole;

    public static bool IsDiskFull(string folder) => FreeBytes(folder) < LeftFreeBytes;

    /// <summary>Takes what room there is, up to its size.</summary>
    public void Fill()
    {
        if (_isWhole)
        {
            return;
        }

        try
        {
            using var file = new FileStream(_file, FileMode.Append, FileAccess.Write);

            // A file system that compresses would keep no room for zeros.
            long wanted = Math.Clamp(Math.Min(Bytes - file.Length, FreeBytes(folder) - LeftFreeBytes), 0, Bytes);
            file.Write(RandomNumberGenerator.GetBytes((int)wanted));
            _isWhole = file.Length >= Bytes;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // The store's own writes report the disk's trouble.
        }
    }

    public void Release()
    {
        _isWhole = false;
        File.Delete(_file);
    }

    private static long FreeBytes(string folder) =>
        Directory.Exists(folder) ? new DriveInfo(folder).AvailableFreeSpace : long.MaxValue;
}
