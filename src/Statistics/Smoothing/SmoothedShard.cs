using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>A range of coupled replicates on a slice of the collections; see <see cref="SmoothedPlan"/> for its tally.</summary>
internal sealed unsafe class SmoothedShard(
    SmoothedPlan plan,
    Probe[] probes,
    int sliceNumber,
    long from,
    long to,
    CancellationToken cancellation
) : ILaneWork<Tally>
{
    public Tally Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        using var scratch = new Scratch();
        CoupledWindows windows = plan.WindowsOf(sliceNumber);
        var sampler = new TableCoupledSampler<TLanes>(plan.Source, windows, scratch, plan.Planes(probes));
        var tallier = new Tallier<TLanes>(plan, probes, sliceNumber, scratch);
        sampler.SweepAll(from, to, () => tallier.Add(sampler), cancellation);

        return new Tally([to - from], tallier.Finish());
    }

    private sealed class Tallier<TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        private readonly SmoothedPlan _plan;
        private readonly Probe[] _probes;
        private readonly int[] _slots;
        private readonly nint _width;
        private readonly double* _sums;
        private readonly double* _centres;
        private readonly double* _limits;
        private readonly double* _pivots;

        public Tallier(SmoothedPlan plan, Probe[] probes, int sliceNumber, Scratch scratch)
        {
            _plan = plan;
            _probes = probes;
            _slots = plan.WindowsOf(sliceNumber).Slots;
            _width = plan.WindowsOf(sliceNumber).Width;
            _sums = scratch.Take<double>(plan.FirstFieldOfProbe(probes.Length) * _width);
            _centres = scratch.Take<double>(plan.Linear.Length * _width);
            _limits = scratch.Take<double>(probes.Length * _width);
            _pivots = scratch.Take<double>(_width);
            for (int offset = 0; offset < _slots.Length; offset++)
            {
                int collection = plan.Slices[sliceNumber].First + offset;
                for (int component = 0; component < plan.Linear.Length; component++)
                {
                    LinearBlocks linear = plan.Linear[component];
                    _centres[(component * _width) + _slots[offset]] = linear.Offset + (linear.Scale * linear.Means[collection]);
                }

                for (int i = 0; i < probes.Length; i++)
                {
                    _limits[(i * _width) + _slots[offset]] = probes[i].Tangent.Limits[collection];
                }
            }
        }

        [MethodImpl(Lanes.Hot)]
        public void Add(TableCoupledSampler<TLanes> sampler)
        {
            for (int component = 0; component < sampler.Components; component++)
            {
                double* roots = sampler.Roots + (component * _width);
                double* linear = sampler.OnPlanes + (component * _width);
                AddMoments(roots, linear, _centres + (component * _width), _sums + (2 * component * _width));
                if (_plan.Source.IsStudentized)
                {
                    Studentize(roots, sampler.Variances + (component * _width), _plan.Source.Guards[component]);
                }

                for (int i = 0; i < _probes.Length; i++)
                {
                    if (_probes[i].Measure.Component == component)
                    {
                        double* values = _probes[i].Measure.IsStudentized ? _pivots : roots;
                        double* tangents = sampler.OnPlanes + ((sampler.Components + i) * _width);
                        double* sums = _sums + (_plan.FirstFieldOfProbe(i) * _width);
                        AddSteps(i, _probes[i].Reach, values, tangents, sums);
                        AddSteps(i, _probes[i].WideReach, values, tangents, sums + (2 * _width));
                    }
                }
            }
        }

        public double[] Finish()
        {
            double[] values = new double[_plan.FirstFieldOfProbe(_probes.Length) * _slots.Length];
            for (int field = 0, at = 0; at < values.Length; field++)
            {
                foreach (int slot in _slots)
                {
                    values[at++] = _sums[(field * _width) + slot];
                }
            }

            return values;
        }

        [MethodImpl(Lanes.Inline)]
        private static void AddTo(double* sum, TLanes value) => TLanes.Store(sum, TLanes.Load(sum) + value);

        [MethodImpl(Lanes.Hot)]
        private void AddMoments(double* roots, double* linear, double* centres, double* sums)
        {
            for (nint at = 0, width = _width; at < width; at += Lanes.Count)
            {
                TLanes root = TLanes.Load(roots + at);
                TLanes part = TLanes.Load(linear + at) - TLanes.Load(centres + at);
                AddTo(sums + at, root - part);
                AddTo(sums + width + at, (root - part) * (root + part));
            }
        }

        [MethodImpl(Lanes.Hot)]
        private void Studentize(double* roots, double* variances, double guard)
        {
            double* pivots = _pivots;
            for (nint at = 0, width = _width; at < width; at += Lanes.Count)
            {
                TLanes.Store(
                    pivots + at,
                    TLanes.Load(roots + at) / (TLanes.Sqrt(TLanes.Load(variances + at)) + TLanes.Broadcast(guard))
                );
            }
        }

        /// <summary>An undefined root spoils these sums, but it shows in the moments, and then none of them is used.</summary>
        [MethodImpl(Lanes.Hot)]
        private void AddSteps(int probe, double reach, double* values, double* tangents, double* sums)
        {
            double* limits = _limits + (probe * _width);
            TLanes point = TLanes.Broadcast(_probes[probe].Point);
            TLanes perReach = TLanes.Broadcast(1 / reach);
            for (nint at = 0, width = _width; at < width; at += Lanes.Count)
            {
                TLanes position = (point - TLanes.Load(values + at)) * perReach;
                TLanes tangentPosition = (TLanes.Load(limits + at) - TLanes.Load(tangents + at)) * perReach;
                if (SoftStep.AreBeyondOneEnd(position, tangentPosition))
                {
                    continue;
                }

                SoftStep.At(position, out TLanes step, out TLanes slope);
                SoftStep.At(tangentPosition, out TLanes tangentStep, out TLanes tangentSlope);
                AddTo(sums + at, step - tangentStep);
                AddTo(sums + width + at, slope - tangentSlope);
            }
        }
    }
}
