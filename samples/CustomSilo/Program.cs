// The server with a statistic of your own. It takes the same settings as any other silo.
using JabCluster.CustomSilo;
using JabCluster.Silo;
using Microsoft.Extensions.DependencyInjection;

StatisticRegistry statistics = new StatisticRegistry().Add("downside-deviation", new DownsideDeviation());
return await JabServer.RunProgramAsync(args, services => services.AddSingleton(statistics));
