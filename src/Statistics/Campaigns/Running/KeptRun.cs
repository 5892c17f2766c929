using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>One run that is not summed yet: its outcome, or else why it failed.</summary>
internal readonly record struct KeptRun(RunOutcome? Outcome, string Failure)
{
    public static KeptRun Of(Batch batch, long run, ShardContext context)
    {
        try
        {
            return new KeptRun(batch.Run(run, context), "");
        }
        catch (JabInputException problem)
        {
            return new KeptRun(null, problem.Wording.In(Terms.Campaign));
        }
    }

    public static KeptRun Read(TallyReader reader)
    {
        if (reader.Count() == 0)
        {
            return new KeptRun(null, reader.Text());
        }

        List<Observation> observations = [];
        for (long left = reader.Count(); left > 0; left--)
        {
            var quantity = new Quantity(reader.Text(), reader.Text(), (Role)reader.Count());
            observations.Add(new Observation(quantity, reader.Value(), reader.Value(), reader.Value()));
        }

        List<Warning> warnings = [];
        for (long left = reader.Count(); left > 0; left--)
        {
            warnings.Add(new(Code: reader.Text(), Message: reader.Text()));
        }

        return new KeptRun(new RunOutcome(observations, warnings), "");
    }

    /// <exception cref="JabInputException">The run failed.</exception>
    public RunOutcome Replay() => Outcome ?? throw new JabInputException(InputFault.UnsuitableData, $"{Failure}");

    public void WriteTo(TallyWriter writer)
    {
        writer.Count(Outcome is null ? 0 : 1);
        if (Outcome is null)
        {
            writer.Text(Failure);
            return;
        }

        writer.Count(Outcome.Observations.Count);
        foreach ((Quantity quantity, double value, double parent, double noise) in Outcome.Observations)
        {
            writer.Text(quantity.Component);
            writer.Text(quantity.Subject);
            writer.Count((long)quantity.Role);
            writer.Values([value, parent, noise]);
        }

        writer.Count(Outcome.Warnings.Count);
        foreach (Warning warning in Outcome.Warnings)
        {
            writer.Text(warning.Code);
            writer.Text(warning.Message);
        }
    }
}
