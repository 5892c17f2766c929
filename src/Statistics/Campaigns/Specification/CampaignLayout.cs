namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// Checks a campaign and lays out its cells. Every name in it must refer to something, since a slip would cost a whole study.
/// </summary>
internal static class CampaignLayout
{
    public static Cell[] Cells(CampaignRequest campaign, StatisticRegistry? registry, StandIns? standIns)
    {
        CheckOutline(campaign);
        OwnCodeUse.RequireRecorded(campaign, registry);
        Simulator[] models = [.. ModelVariant.Expand(campaign).Select(variant => Simulator.Of(variant, registry))];
        RequireDistinct(models.Select(model => model.Name), name =>
            $"Two models are named '{name}'. Give each a name of its own."
        );
        List<AnalysisVariant> analyses = [];
        foreach ((int position, CampaignAnalysis analysis) in campaign.Analyses.Index())
        {
            string path = $"analyses[{position}]";
            RequireAmong($"{path}.models", "model", analysis.Models, [.. models.SelectMany(NamesOf)]);
            RequireAmong(
                $"{path}.sizes",
                "size",
                analysis.Sizes?.Select(size => $"{size}").ToArray(),
                [.. campaign.Sizes.Select(size => $"{size}")]
            );
            analyses.AddRange(AnalysisVariant.Expand(analysis, path));
            RequireFew(analyses.Count);
        }

        (Simulator Model, int N, AnalysisVariant Analysis)[] places =
        [
            .. (
                from model in models
                from n in campaign.Sizes
                from analysis in analyses
                where
                    analysis.Source.Models?.Intersect(NamesOf(model)).Any() != false
                    && analysis.Source.Sizes?.Contains(n) != false
                select (model, n, analysis)
            ).Take(CampaignLimits.Cells + 1),
        ];
        RequireFew(places.Length);
        long rows = places.Sum(place => place.Model.RowsMade(place.N));
        CampaignLimits.Require(
            rows <= CampaignLimits.RowsOfAllCells,
            $"One data set of every cell makes {rows:N0} rows; the limit is {CampaignLimits.RowsOfAllCells:N0}. Split the study."
        );
        RequireDistinct(places.Select(place => (Model: place.Model.Name, place.N, place.Analysis.Name)), twin =>
            $"Two analyses of model '{twin.Model}' with n = {twin.N} are named '{twin.Name}'. Give each a name of its own."
        );
        Cell[] cells = Array.ConvertAll(places, place => new Cell(
            campaign,
            place.Model,
            place.N,
            place.Analysis,
            registry,
            standIns
        ));
        Link(cells, campaign, standIns);
        return cells;
    }

    public static void CheckOutline(CampaignRequest campaign)
    {
        StrictJson.RequireVersion(campaign.SchemaVersion);
        Limits.RequireRange("runs", campaign.Runs, 1, CampaignLimits.Runs);
        Limits.RequireRange("truthSeries", campaign.TruthSeries, 8, 1_000_000);
        Limits.RequireRange("The length of the campaign's name", campaign.Name?.Length, 1, CampaignLimits.NameLength);
        CampaignLimits.RequireCount("sizes", campaign.Sizes, 1, CampaignLimits.Models);
        CampaignLimits.RequireCount("models", campaign.Models, 1, CampaignLimits.Models);
        CampaignLimits.RequireCount("analyses", campaign.Analyses, 1, CampaignLimits.Cells);
        RequireDistinct(campaign.Sizes, size => $"sizes lists {size} twice.");
        RequireAmong("show.measures", "measure", campaign.Show?.Measures, CellSummary.MeasureNames);
        foreach (int size in campaign.Sizes)
        {
            Limits.RequireRange("Each of sizes", size, 2, CampaignLimits.Size);
        }
    }

    /// <summary>Resolves what cells say of each other and of quantities.</summary>
    private static void Link(Cell[] cells, CampaignRequest campaign, StandIns? standIns)
    {
        CampaignDisplay? show = campaign.Show;
        Dictionary<Cell, List<Observation>> trials = [];
        List<Observation> Quantities(Cell cell) =>
            trials.GetValueOrDefault(cell)
            ?? (
                trials[cell] =
                    cell.Method is ProcedureMethod procedure && NamesOnly(procedure.Usual, campaign)
                        ? procedure.Usual
                        : cell.TrialQuantities(standIns)
            );
        ILookup<(Simulator, int), Cell> alike = cells.ToLookup(cell => (cell.Model, cell.SampleSize));
        foreach (Cell cell in cells)
        {
            IEnumerable<Cell> neighbours = alike[(cell.Model, cell.SampleSize)];
            Cell Find(string name) =>
                neighbours.FirstOrDefault(other => other.Analysis.Name == name)
                ?? throw CampaignLimits.NoSuch(cell.Label, "analysis", name, neighbours.Select(other => other.Analysis.Name));
            if (cell.Analysis.Source.Reference is string name && Find(name) is Cell reference && reference != cell)
            {
                cell.Reference = reference;
                CampaignLimits.Require(
                    TrueValueFinder.Estimand(cell) == TrueValueFinder.Estimand(reference),
                    $"{cell.Label}: its reference '{name}' has another statistic, other columns or other units."
                );
                foreach (
                    Quantity parent in Quantities(cell).Select(observation => observation.Quantity.Parent).OfType<Quantity>()
                )
                {
                    CampaignLimits.Require(
                        Quantities(reference).Exists(observation => observation.Quantity == parent),
                        $"{cell.Label}: its reference '{name}' does not give '{parent.Name}'."
                    );
                }
            }

            foreach (Comparison comparison in cell.Analysis.Source.Compare)
            {
                Cell other = Find(comparison.With);
                CampaignLimits.Require(
                    comparison.Against is null || comparison.Quantity is not null,
                    $"{cell.Label}: a comparison with \"against\" needs \"quantity\"."
                );
                RequireAmong(
                    cell.Label,
                    "quantity",
                    comparison.Quantity is string own ? [own] : null,
                    [.. Quantities(cell).Select(observation => observation.Quantity.FullName)]
                );
                RequireAmong(
                    other.Label,
                    "quantity",
                    (comparison.Against ?? comparison.Quantity) is string theirs ? [theirs] : null,
                    [.. Quantities(other).Select(observation => observation.Quantity.FullName)]
                );
                if (other != cell)
                {
                    cell.Comparisons.Add((comparison, other));
                }
            }
        }

        foreach (IGrouping<Simulator, Cell> model in cells.GroupBy(cell => cell.Model))
        {
            foreach ((int position, GivenTruth truth) in model.Key.Model.Truth.Index())
            {
                string path = $"{model.Key.Path}.truth[{position}]";
                Cell[] matching = [.. model.Where(cell => TrueValueFinder.Applies(truth, cell))];
                CampaignLimits.Require(double.IsFinite(truth.Value), $"{path}.value must be a number.");
                CampaignLimits.Require(
                    matching.Length > 0,
                    $"{path} is for the statistic '{truth.Statistic}'{(truth.N is null ? "" : $" with n = {truth.N}")}, "
                        + $"which no analysis of this model has."
                );
                CampaignLimits.Require(
                    matching.DistinctBy(cell => cell.Analysis.Request.Annualize).Count() == 1,
                    $"{path} is taken in the units of its analyses, but they differ in annualize. Give each a model of its own."
                );
                RequireAmong(
                    path,
                    "quantity",
                    [truth.Quantity],
                    [
                        .. matching
                            .DistinctBy(cell => cell.Analysis)
                            .SelectMany(Quantities)
                            .Where(found => found.Quantity.CanHaveTruth)
                            .Select(found => found.Quantity.Name),
                    ]
                );
            }

            RequireDistinct(model.Key.Model.Truth.Select(truth => truth with { Value = 0 }), truth =>
                $"{model.Key.Path}.truth gives '{truth.Quantity}' of '{truth.Statistic}' twice."
            );
        }

        if (show?.Quantities is not null)
        {
            IEnumerable<Observation> all = cells
                .DistinctBy(cell => (cell.Analysis, cell.Model.Model.Columns))
                .SelectMany(cell =>
                    cell.Comparisons.SelectMany(pair =>
                            QuantityReader.Differences(pair.Comparison, Quantities(cell), Quantities(pair.Other))
                        )
                        .Concat(Quantities(cell))
                );
            RequireAmong(
                "show.quantities",
                "quantity",
                show.Quantities,
                [.. all.Select(observation => observation.Quantity.Name)]
            );
        }
    }

    public static void RequireFew(int cells) =>
        CampaignLimits.Require(
            cells <= CampaignLimits.Cells,
            $"Models, sizes and analyses make more than the limit of {CampaignLimits.Cells:N0} cells. Split the study."
        );

    /// <summary>A model with a grid goes by its own name too.</summary>
    private static string[] NamesOf(Simulator model) => [model.Name, model.Variant.Family];

    /// <summary>
    /// Whether every quantity that the file names is of these kinds, so that no procedure need be called to check it.
    /// </summary>
    private static bool NamesOnly(List<Observation> usual, CampaignRequest campaign)
    {
        IEnumerable<string?> named =
        [
            .. campaign.Show?.Quantities ?? [],
            .. campaign.Models.SelectMany(model => model.Truth).Select(truth => truth.Quantity),
            .. campaign
                .Analyses.SelectMany(analysis => analysis.Compare)
                .SelectMany(pair => new[] { pair.Quantity, pair.Against }),
        ];
        return named.OfType<string>().All(name => usual.Exists(known => name.Split(' ').Contains(known.Quantity.Name)));
    }

    private static void RequireAmong(string path, string noun, IReadOnlyList<string>? names, IReadOnlyList<string> known)
    {
        if (names is not null)
        {
            CampaignLimits.RequireCount(path, names, 1, CampaignLimits.Cells);
            if (names.Except(known).FirstOrDefault() is string unknown)
            {
                throw CampaignLimits.NoSuch(path, noun, unknown, known);
            }
        }
    }

    private static void RequireDistinct<T>(IEnumerable<T> items, Func<T, string> complaint)
    {
        HashSet<T> seen = [];
        foreach (T item in items)
        {
            if (!seen.Add(item))
            {
                throw new JabInputException(InputFault.InvalidInput, complaint(item));
            }
        }
    }
}
