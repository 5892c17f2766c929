using System.CommandLine;
using System.Text;
using JabCluster.Cli;

WarmUp.Start(args);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

var jab = new RootCommand(
    "Block-bootstrap inference for time series, with the jackknife-after-bootstrap (JAB) error of the bootstrap's own answers."
)
{
    new RunCommand(),
    new CompareCommand(),
    new VarianceCommand(),
    new BlockLengthCommand(),
    new CampaignCommand(),
    new ServeCommand(),
    JobsCommand.Group(),
    new BridgeCommand(),
};

return Dispatcher.Run(jab, args);
