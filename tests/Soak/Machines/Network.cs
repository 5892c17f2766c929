using System.Text.RegularExpressions;

namespace JabCluster.Soak;

/// <summary>A bridge in the hub, and for each silo a network namespace that is plugged into it.</summary>
internal static partial class Network
{
    /// <summary>The stores and the clients. The range is reserved for examples, and no route leads out of the hub.</summary>
    public const string HubAddress = "192.0.2.1";

    public static string AddressOf(int silo) => $"192.0.2.{10 + silo}";

    public static async Task CreateAsync(IEnumerable<Silo> silos)
    {
        await IpAsync("link set dev lo up");
        await IpAsync("link add name hub type bridge");
        await IpAsync($"address add {HubAddress}/24 dev hub");
        await IpAsync("link set dev hub up");
        foreach (Silo silo in silos)
        {
            await IpAsync($"netns add {silo.Name}");
            await IpAsync($"link add name {silo.Name} type veth peer name eth0 netns {silo.Name}");
            await IpAsync($"link set dev {silo.Name} master hub up");
            await IpAsync($"-n {silo.Name} address add {silo.Address}/24 dev eth0");
            await IpAsync($"-n {silo.Name} link set dev eth0 up");
            await IpAsync($"-n {silo.Name} link set dev lo up");
            await NftAsync(silo, "add table ip soak");
            await NftAsync(silo, "add chain ip soak arriving { type filter hook input priority 0 ; }");
        }
    }

    /// <summary>Drops the packets as they arrive, so that the sender learns nothing.</summary>
    public static Task CutAsync(Silo from, Silo to) =>
        NftAsync(to, $"add rule ip soak arriving ip saddr {from.Address} counter drop");

    /// <summary>Lets everything reach the silo again.</summary>
    /// <returns>Whether any packet was dropped meanwhile.</returns>
    public static async Task<bool> HealAsync(Silo silo)
    {
        string rules = await NftAsync(silo, "list chain ip soak arriving");
        await NftAsync(silo, "flush chain ip soak arriving");
        return SomePackets().IsMatch(rules);
    }

    private static Task<string> NftAsync(Silo silo, string command) => IpAsync($"netns exec {silo.Name} nft {command}");

    private static Task<string> IpAsync(string command) => ChildProcess.RunAsync(Programs.Find("ip"), command.Split(' '));

    [GeneratedRegex("counter packets [1-9]")]
    private static partial Regex SomePackets();
}
