using JabCluster.Grains;
using Npgsql;
using StackExchange.Redis;

namespace JabCluster.Silo;

/// <summary>
/// Waits for the store and Redis, which often start at the same moment as the silos, and brings the schema up to date.
/// </summary>
internal sealed class Dependencies(ServerOptions options, Database database, TimeProvider time, ILogger<Dependencies> log)
{
    /// <param name="rejoining">A silo that has run before has good settings, so it waits as long as it takes.</param>
    /// <param name="stop">Ends the wait.</param>
    public async Task PrepareAsync(bool rejoining, CancellationToken stop)
    {
        long started = time.GetTimestamp();
        for (int attempt = 0; await FindFaultAsync().WaitAsync(stop) is string fault; attempt++)
        {
            if (!rejoining && time.GetElapsedTime(started).TotalSeconds >= options.StartupSeconds)
            {
                throw new IOException($"{fault} Gave up after {options.StartupSeconds} s (Jab:StartupSeconds).");
            }

            if (attempt % 20 == 0)
            {
                log.Waiting(fault);
            }

            await Task.Delay(TimeSpan.FromMilliseconds(500), time, stop);
        }
    }

    private async Task<string?> FindFaultAsync()
    {
        try
        {
            if (await Migrations.ApplyAsync(database) == SchemaChange.Created)
            {
                log.NewStore(options.StoreName());
            }

            if (options.IsClustered())
            {
                await using ConnectionMultiplexer redis = await ConnectionMultiplexer.ConnectAsync(
                    OrleansSetup.RedisOptions(options)
                );
                return redis.IsConnected ? null : "Redis (Jab:Redis) cannot be reached, or refuses the password.";
            }

            return null;
        }
        catch (JobStoreException problem) when (problem.Fault == StoreFault.Full && !options.UsesPostgres())
        {
            throw new ServerSetupException(
                $"The disk of the job store in '{options.Data}' is full. Make room, or move the folder."
            );
        }
        catch (JobStoreException problem) when (!options.UsesPostgres())
        {
            throw new ServerSetupException(
                $"The job store in '{options.Data}' cannot be opened: "
                    + $"{problem.Message} Restore it from a backup, or name another folder."
            );
        }
        catch (JobStoreException problem)
        {
            string fault = $"PostgreSQL (Jab:Postgres) cannot be used: {problem.Message.ReplaceLineEndings(" ")}.";
            return problem.InnerException is PostgresException { SqlState: PostgresErrorCodes.InvalidPassword }
                ? throw new ServerSetupException(fault)
                : fault;
        }
    }
}
