using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Runs a snapping <see cref="Tape"/> on many points at once: each register is an array of vectors.</summary>
internal sealed unsafe class LaneTape<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly Tape _tape;
    private readonly double* _registers;
    private readonly int _points;

    public LaneTape(Tape tape, int vectors, Scratch scratch)
    {
        double[] initial = tape.NewRegisters();
        _tape = tape;
        _points = vectors * Lanes.Count;
        _registers = scratch.Take<double>((long)initial.Length * _points);
        for (int register = 0; register < initial.Length; register++)
        {
            new Span<double>(Register(register), _points).Fill(initial[register]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public double* Register(int number) => _registers + ((nint)number * _points);

    [MethodImpl(Lanes.Inline)]
    public double* Output(int number) => Register(_tape.Outputs[number]);

    /// <summary>Runs it on each register's first points, a whole number of vectors.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Run(nint points)
    {
        KernelChecks.Require(points <= _points && points % Lanes.Count == 0);
        foreach (Tape.Instruction step in _tape.Code)
        {
            double* target = Register(step.Target),
                left = Register(step.Left),
                right = Register(step.Right);
            switch (step.Operation)
            {
                case Operation.Add or Operation.Subtract:
                    TLanes sign = TLanes.Broadcast(step.Operation == Operation.Add ? 0.0 : -0.0);
                    for (nint i = 0; i < points; i += Lanes.Count)
                    {
                        TLanes first = TLanes.Load(left + i),
                            sum = first + (TLanes.Load(right + i) ^ sign);
                        TLanes isRounding = TLanes.Less(
                            TLanes.Abs(sum),
                            TLanes.Abs(first) * TLanes.Broadcast(Operations.RoundingLevel)
                        );
                        TLanes.Store(target + i, sum ^ (sum & isRounding));
                    }

                    break;
                case Operation.Multiply:
                    for (nint i = 0; i < points; i += Lanes.Count)
                    {
                        TLanes.Store(target + i, TLanes.Load(left + i) * TLanes.Load(right + i));
                    }

                    break;
                case Operation.Divide when step.Floor > 0:
                    for (nint i = 0; i < points; i += Lanes.Count)
                    {
                        // All bits set is a NaN.
                        TLanes divisor = TLanes.Load(right + i);
                        TLanes.Store(
                            target + i,
                            (TLanes.Load(left + i) / divisor) | TLanes.Less(TLanes.Abs(divisor), TLanes.Broadcast(step.Floor))
                        );
                    }

                    break;
                case Operation.Less:
                    for (nint i = 0; i < points; i += Lanes.Count)
                    {
                        TLanes lesser = TLanes.Load(left + i);
                        TLanes greater = TLanes.Load(right + i);
                        TLanes infinity = TLanes.Broadcast(double.PositiveInfinity);
                        TLanes isNumber = TLanes.Less(TLanes.Abs(lesser), infinity) & TLanes.Less(TLanes.Abs(greater), infinity);
                        TLanes truth = TLanes.Less(lesser, greater) & TLanes.Broadcast(1);
                        TLanes.Store(target + i, truth | (isNumber ^ Lanes.Bits<TLanes>(ulong.MaxValue)));
                    }

                    break;
                case Operation.Divide:
                    for (nint i = 0; i < points; i += Lanes.Count)
                    {
                        TLanes.Store(target + i, TLanes.Load(left + i) / TLanes.Load(right + i));
                    }

                    break;
                case Operation.Sqrt:
                    for (nint i = 0; i < points; i += Lanes.Count)
                    {
                        TLanes.Store(target + i, TLanes.Sqrt(TLanes.Load(left + i)));
                    }

                    break;
                case Operation.Power or Operation.Abs or Operation.Sign or Operation.Exp or Operation.Log:
                case Operation.AtMost or Operation.Equal:
                    // The framework's vector exp and log differ in the last bit between widths.
                    for (nint i = 0; i < points; i++)
                    {
                        target[i] = step.Operation.Apply(left[i], right[i]);
                    }

                    break;
                default:
                    throw new UnreachableException($"A tape has no {step.Operation} step.");
            }
        }
    }
}
