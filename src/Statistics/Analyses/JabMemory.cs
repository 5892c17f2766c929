using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>The memory of a JAB. Under <c>auto</c> it is that of the largest method that the data could lead to.</summary>
internal sealed class JabMemory
{
    // For each quantile of each collection: its bracket in each cursor and description, and its bins while they are read.
    private const double BytesOfBinnedQuantile = 400;
    private const double BytesOfReadBin = 24;

    // For each target of each collection: an effect and its error, then a deleted window in the result.
    private const double BytesOfEffect = 2 * sizeof(double) * Footprint.CopiesOfFinishedStep;
    private const double BytesOfWindow = 64;

    // A window is up to 250 characters of JSON, written to buffers that double and then turned into a string.
    private const double BytesOfWrittenWindow = 250 * 5;

    // Each group's value on each collection, for the one target whose noise is being measured.
    private const double BytesOfGroupedValue = 500;

    // A probe's limits, its blocks' moments and its tangent's readings, on each collection.
    private const double BytesOfProbeReading = 150;

    // The temporary arrays of a linear part or a tangent, and of the search for a lattice.
    private const double LinearizingSeries = 3;

    private const int WithCheckpoint = 2;

    private readonly AnalysisSizes _sizes;
    private readonly RunRequest _request;
    private readonly bool _isStudentized;
    private readonly double _components;
    private readonly double _measures;
    private readonly double _distributions;
    private readonly double _quantiles;
    private readonly int _collections;

    /// <param name="sizes">Those of the run.</param>
    /// <param name="request">What it asks.</param>
    /// <param name="targets">The targets of each component.</param>
    /// <param name="isStudentized">Whether replicates are studentized.</param>
    public JabMemory(AnalysisSizes sizes, RunRequest request, IReadOnlyList<Target> targets, bool isStudentized)
    {
        _sizes = sizes;
        _request = request;
        _isStudentized = isStudentized;
        _components = sizes.Statistic.Components;
        _measures = _components * targets.Count;
        _distributions = _components * targets.Count(target => target.IsDistribution);
        _quantiles = _components * targets.Count(target => target.Kind == MeasureKind.Quantile);
        _collections = 1 + Math.Min(sizes.Layout.BlockCount, JabDesign.MostWindowsFor((int)_quantiles));
    }

    public Footprint Footprint
    {
        get
        {
            if (_request.Jab == JabMethod.Off || !_sizes.Scheme.HasBlocksToDelete || _sizes.Statistic.ReadsOrderedRows)
            {
                return default;
            }

            var figures = new Footprint(Held: _collections * _measures * (BytesOfEffect + BytesOfWindow));
            return figures.Then(Of(_request.Jab ?? JabMethod.Auto));
        }
    }

    /// <summary>The windows of the result, while it is written as JSON.</summary>
    public Footprint OfWriting => new(Passing: Footprint == default ? 0 : _collections * _measures * BytesOfWrittenWindow);

    private bool MayUseTable => BootstrapMemory.MayUseTable(_sizes, _isStudentized);

    // A simulated figure that is not resolved is reported beside its expansion.
    private Footprint Of(JabMethod method) =>
        method switch
        {
            JabMethod.Auto => Exact().Then(Smoothed().Or(Counted())).Then(Expanded()),
            JabMethod.Exact => Exact(),
            JabMethod.Smoothed => Smoothed().Then(Expanded()),
            JabMethod.Reuse or JabMethod.Coupled => Counted().Then(Expanded()),
            JabMethod.Edgeworth => Expanded(),
            JabMethod.Off => default,
        };

    private Footprint Exact()
    {
        if (!_sizes.Statistic.MayBeMean)
        {
            return default;
        }

        // Every level's sums stay in the job's state, and all of them come to one and a half times the finest.
        double finest = sizeof(double) * 2.0 * FrequencyGrid.PointsAt(FrequencyGrid.Levels - 1, isJoint: _isStudentized);
        double answers = (double)FrequencyGrid.Levels * _collections * (_distributions + 1) * sizeof(double);
        return new Footprint(
            Held: Footprint.CopiesOfFinishedStep * ((1.5 * finest) + answers),
            Passing: (Footprint.Cursors + LinearizingSeries) * _sizes.BlockSeries,
            EachThread: Footprint.OfShard(finest, finest)
        );
    }

    private Footprint Smoothed()
    {
        if (!MayUseTable)
        {
            return default;
        }

        double tally = (double)sizeof(double) * _collections * ((2 * _components) + (4 * _distributions));
        double planes = (_components + _distributions) * (_sizes.BlockSeries + (_collections * BytesOfProbeReading));
        var totals = new Footprint(
            Passing: (WithCheckpoint * TallyPlan.MostGroups * tally)
                + (Footprint.Cursors * planes)
                + (LinearizingSeries * _sizes.BlockSeries)
                + (_collections * BytesOfGroupedValue),
            EachThread: Footprint.OfShard(tally, tally)
        );
        return totals.Beside(Sweeping());
    }

    private Footprint Counted()
    {
        double bins = _quantiles * (1 + TallyPlan.BinsOfWindow(_collections));
        double counts = _collections * (_components + bins + _distributions - _quantiles);
        double sums = _collections * 2 * (_measures - _distributions + _quantiles);

        // Where values repeat, each bin has its extremes, which the first group keeps for all.
        double extremes = sizeof(double) * _collections * 2 * bins;
        double groups = Math.Clamp(_request.Replicates ?? long.MaxValue, 1, TallyPlan.MostGroups);
        double ofGroup = sizeof(double) * (counts + sums);

        // A written count takes a byte or two.
        double written = (2 * counts) + (sizeof(double) * sums);
        double reading = _collections * (BytesOfGroupedValue + (_quantiles * BytesOfBinnedQuantile) + (bins * BytesOfReadBin));
        var tallying = new Footprint(
            Passing: (groups * (ofGroup + written)) + (WithCheckpoint * extremes) + reading,
            EachThread: _sizes.BlockSeries + Footprint.OfShard(ofGroup + extremes, written + extremes)
        );
        return _request.Jab == JabMethod.Reuse ? tallying : tallying.Beside(Sweeping());
    }

    /// <summary>A coupled sweep of a table indexes the blocks once for each slice, and has changes for each lane.</summary>
    private Footprint Sweeping()
    {
        if (!MayUseTable)
        {
            return default;
        }

        int columns = BlockTable.ColumnsFor(_sizes.Statistic.Features, _isStudentized);
        int slice = Math.Min(_collections, TableResampler.SliceSizeFor(columns, _sizes.Layout.BlocksPerResample));
        double slices = Math.Ceiling((double)_collections / slice);
        return new Footprint(
            Passing: slices * _sizes.BlockSeries,
            EachThread: (double)sizeof(double) * Lanes.Count * slice * (columns + 1)
        );
    }

    private Footprint Expanded()
    {
        double features = _sizes.Statistic.Features;
        if (features is 0 or > Edgeworth.MostFeatures)
        {
            return default;
        }

        // The means of all products of up to three features, and then a few numbers for each component.
        const int NumbersOfExpansion = 8;
        double moments = (features + 1) * (features + 2) * (features + 3) / 6;
        return new Footprint(
            Held: sizeof(double) * _collections * NumbersOfExpansion * _components,
            Passing: ((features + 2) * _sizes.BlockSeries) + (sizeof(double) * _collections * moments)
        );
    }
}
