namespace JabCluster.Statistics.Campaigns;

/// <summary>Registers the plug-ins and programs that a command line or a server's settings name.</summary>
internal static class OwnCodeSetup
{
    /// <exception cref="JabInputException">One cannot be loaded, or its name cannot be used.</exception>
    public static StatisticRegistry With(
        this StatisticRegistry registry,
        IEnumerable<string> plugins,
        IEnumerable<(string Name, ProgramCommand Command)> programs
    )
    {
        try
        {
            foreach (string plugin in plugins)
            {
                registry.AddPlugin(plugin);
            }

            foreach ((string name, ProgramCommand command) in programs)
            {
                registry.Add(new ProgramPart(name, command));
            }

            return registry;
        }
        catch (ArgumentException problem)
        {
            string reason = problem.Message.Replace($" (Parameter '{problem.ParamName}')", "", StringComparison.Ordinal);
            throw new JabInputException(InputFault.ConflictingOptions, $"A plug-in or program cannot be registered: {reason}");
        }
    }
}
