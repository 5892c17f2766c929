namespace JabCluster.Statistics;

/// <summary>A request's statistic on the columns that it names.</summary>
internal sealed class BoundStatistic(Func<IReadOnlyList<DataColumn>, Functional> bind, IReadOnlyList<DataColumn> columns)
{
    public Functional Functional { get; private set; } = OnChains(bind(columns), columns[0].Chains);

    /// <summary>Without their seasons, if those were fitted.</summary>
    public IReadOnlyList<DataColumn> Columns { get; } = columns;

    public IReadOnlyList<DataColumn> AsRead { get; private init; } = columns;

    /// <summary>Such as "per year"; null where the statistic has just its columns' units.</summary>
    public string? Unit { get; private init; }

    /// <summary>Whether the first column is fitted on the others by least squares, as in ols and trend.</summary>
    public bool IsRegression { get; private init; }

    /// <summary>Whether the last column is time, which the user did not name.</summary>
    public bool IsTrend { get; private init; }

    public static bool IsMean(string statistic) => statistic.Trim().Equals("mean", StringComparison.OrdinalIgnoreCase);

    public static bool IsFormula(string statistic) => statistic.Any(c => c is '(' or ')' or '*' or '/' or '^' or '+' or '`');

    public static bool Regresses(BuiltInStatistic? builtIn) => builtIn is { UsesTime: true } or { IsVector: true, Lag: 0 };

    /// <summary>The data's columns that a request reads, given its formula if it has one.</summary>
    public static IReadOnlyList<DataColumn> ColumnsUsed(AnalysisRequest request, DataSet data, Formula? formula)
    {
        DataColumn[] columns = Chosen(request, data);
        return formula is null
            ? columns
            : ColumnsOf(formula, columns, byPosition: request.Columns is { Count: > 0 } || columns.Length == 1);
    }

    /// <param name="request">Names the statistic, its columns and its seasons.</param>
    /// <param name="data">The rows, without any burn-in.</param>
    /// <param name="registry">Statistics of the user's own.</param>
    /// <param name="dropped">Each chain's burn-in, from before which its seasons are counted.</param>
    public static BoundStatistic Of(
        AnalysisRequest request,
        DataSet data,
        StatisticRegistry? registry,
        IReadOnlyList<int>? dropped = null
    )
    {
        string text = request.Statistic
            ?? throw new JabInputException(
                InputFault.OutOfRange,
                Mention.Statistic,
                "The statistic must not be null; leave it out to get the mean."
            );
        IReadOnlyList<DataColumn> columns = Chosen(request, data);
        ChainSet chains = data.ChainSet;
        Func<IReadOnlyList<DataColumn>, Functional> bind;
        TrendTime? time = null;
        bool isRegression = false;
        if (IsFormula(text))
        {
            var formula = new Formula(text);
            columns = ColumnsUsed(request, data, formula);
            RequireRows(data, formula.Lag);
            bind = formula.Bind;
        }
        else if (registry?.Find(text.Trim()) is null && BuiltInStatistic.Parse(text) is { } builtIn)
        {
            RequireColumns(text, builtIn, columns);
            RequireRows(data, builtIn.Lag);
            bind = builtIn.Bind;
            isRegression = Regresses(builtIn);
            time = builtIn.UsesTime ? TrendTime.Of(data) : null;
            columns = time is null ? columns : [.. columns, time.Column];
        }
        else
        {
            CustomStatistic custom = registry?.Find(text.Trim())
                ?? throw new JabInputException(
                    InputFault.UnknownName,
                    Mention.Statistic,
                    $"There is no statistic '{text}'. Choose from "
                        + $"{string.Join(", ", BuiltInStatistic.Spellings.Concat(registry?.Names ?? []))}, "
                        + $"or write a formula such as mean(x^2)."
                );
            RequireRows(data, custom.Lag);
            string name = text.Trim();
            bind = series =>
                custom is OrderedStatistic ordered
                    ? new OrderedRowsFunctional(name, ordered, series, chains)
                    : new CustomFunctional(name, custom, series);
        }

        if (columns.Count > DataSet.MaxColumns + (time is null ? 0 : 1))
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"One statistic can use {DataSet.MaxColumns} columns, not {columns.Count:N0}. Name each with {Mention.Column}."
            );
        }

        IReadOnlyList<DataColumn> asRead = columns;
        if (request.Period is int period)
        {
            SeasonUse ofColumn = IsMean(text) ? SeasonUse.Level : SeasonUse.Spread;
            columns = Seasons.Remove(
                columns,
                period,
                SeasonClock.Countings(data, dropped),
                isRegression ? SeasonUse.Regression : ofColumn
            );
        }

        var bound = new BoundStatistic(Annualizing.Applied(request, bind), columns)
        {
            AsRead = asRead,
            Unit = time?.Unit ?? Annualizing.UnitOf(request),
            IsRegression = isRegression,
            IsTrend = time is not null,
        };
        Drawdown.RequireRun(request, bound.Functional);
        RequireEstimate(bound.Functional, columns);
        return bound;
    }

    /// <summary>See <see cref="Functional.StretchedTo"/>. The columns stay as they are.</summary>
    public BoundStatistic StretchedTo(int rows)
    {
        var stretched = (BoundStatistic)MemberwiseClone();
        stretched.Functional = Functional.StretchedTo(rows - Functional.Lag);
        return stretched;
    }

    /// <summary>The statistic of another series, scaled as on the data; NaN where it is undefined.</summary>
    public void Evaluate(IReadOnlyList<DataColumn> series, Span<double> values)
    {
        Functional other;
        try
        {
            other = bind(series);
        }
        catch (JabInputException)
        {
            // Such as collinear regressors: one replicate has no value, and the job goes on.
            values.Fill(double.NaN);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            Component own = Functional.Components[i];
            values[i] = (other.Components[i].ToData(other.Estimate[i]) - own.Offset) / own.Scale;
        }
    }

    /// <summary>What a regression leaves of its response, centred.</summary>
    public DataColumn Residuals()
    {
        double[] residuals = Columns[0].Values.ToArray();
        Sums.Centre(residuals);
        for (int regressor = 1; regressor < Columns.Count; regressor++)
        {
            double slope = Functional.Components[regressor - 1].ToData(Functional.Estimate[regressor - 1]);
            double[] values = Columns[regressor].Values.ToArray();
            Sums.Centre(values);
            for (int row = 0; row < residuals.Length; row++)
            {
                residuals[row] -= slope * values[row];
            }
        }

        return Columns[0] with
        {
            Values = residuals,
        };
    }

    private static DataColumn[] Chosen(AnalysisRequest request, DataSet data)
    {
        IEnumerable<DataColumn> columns = data.Columns;
        if (request.Columns is { Count: > 0 } names)
        {
            var finder = new ColumnFinder(data.Columns);
            columns = names.Select(name => finder.Require(name, Mention.Column));
        }

        ChainSet chains = data.ChainSet;
        return [.. columns.Select(column => column with { BoundChains = chains })];
    }

    private static Functional OnChains(Functional functional, ChainSet rows)
    {
        functional.Chains = rows.Shortened(functional.Lag);
        return functional;
    }

    private static DataColumn[] ColumnsOf(Formula formula, IReadOnlyList<DataColumn> columns, bool byPosition)
    {
        var finder = new ColumnFinder(columns);
        return
        [
            .. formula.Names.Select(name =>
            {
                int position = byPosition && name.Length == 1 ? "xyz".IndexOf(name[0], StringComparison.Ordinal) : -1;
                DataColumn? standIn = columns.ElementAtOrDefault(position);
                return finder.Find(name)
                    ?? (
                        standIn is not null && !formula.Names.Any(other => ReferenceEquals(finder.Find(other), standIn))
                            ? standIn
                            : null
                    )
                    ?? throw formula.Problem(name, $"there is no column '{name}' among {ColumnFinder.List(columns)}");
            }),
        ];
    }

    private static void RequireColumns(string text, BuiltInStatistic statistic, IReadOnlyList<DataColumn> columns)
    {
        if (columns.Count < statistic.LeastColumns || columns.Count > statistic.MostColumns)
        {
            string wanted =
                statistic.MostColumns == 1 ? "one column"
                : statistic.MostColumns == 2 ? "two columns"
                : $"a response and 1 to {statistic.MostColumns - 1} regressors";
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"The statistic {text} takes {wanted}, but has {ColumnFinder.List(columns)}. Name each with {Mention.Column}."
            );
        }
    }

    private static void RequireRows(DataSet data, int lag)
    {
        if (data.Chains.FirstOrDefault(chain => chain.Rows - lag < 2) is DataChain tooShort)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"This statistic needs at least {lag + 2:N0} rows in each chain, "
                    + $"but chain '{tooShort.Name}' has {tooShort.Rows:N0}. "
                    + $"Leave it out, or check that {Mention.Chain} names the right column."
            );
        }

        if (data.Rows - lag < 2)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"This statistic needs at least {lag + 2:N0} rows, but the data have {data.Rows:N0}."
            );
        }
    }

    private static void RequireEstimate(Functional functional, IReadOnlyList<DataColumn> columns)
    {
        for (int i = 0; i < functional.Components.Count; i++)
        {
            Component component = functional.Components[i];
            if (!double.IsFinite(functional.Estimate[i]))
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    $"'{component.Name}' is undefined on {ColumnFinder.List(columns)}. "
                        + $"Look for a constant column, a division by zero, or a log or root of a negative number."
                );
            }

            if (!double.IsFinite(component.ToData(functional.Estimate[i])) || !double.IsNormal(component.Scale * component.Scale))
            {
                throw new JabInputException(
                    InputFault.OverLimit,
                    $"'{component.Name}' of {ColumnFinder.List(columns)} is too large or too small for its variance "
                        + $"to fit in double "
                        + $"precision. Change the data's units."
                );
            }
        }
    }
}
