namespace JabCluster.Statistics;

/// <summary>Terms compiled to straight-line code over registers; the inputs are the first registers. Immutable.</summary>
internal sealed class Tape
{
    private readonly bool _snaps;
    private readonly double[] _initial;

    /// <param name="outputs">Terms of one graph.</param>
    /// <param name="inputs">How many inputs there are.</param>
    /// <param name="snaps">Whether sums at <see cref="Operations.RoundingLevel"/> become zero.</param>
    public Tape(IReadOnlyList<Term> outputs, int inputs, bool snaps = true)
    {
        IReadOnlyList<ExpressionGraph.Node> nodes = outputs[0].Graph.Nodes;
        int[] lastUse = LastUses(nodes, outputs),
            registerOf = new int[nodes.Count];
        List<double> initial = [.. new double[inputs]];
        List<Instruction> code = [];
        Stack<int> free = [];
        for (int id = 0; id < nodes.Count; id++)
        {
            ExpressionGraph.Node node = nodes[id];
            if (lastUse[id] == 0 || node.Operation == Operation.Input)
            {
                registerOf[id] = node.Left;
                continue;
            }

            if (node.Operation == Operation.Constant || !free.TryPop(out registerOf[id]))
            {
                registerOf[id] = initial.Count;
                initial.Add(node.Value);
            }

            if (node.Operation != Operation.Constant)
            {
                code.Add(
                    new Instruction(node.Operation, registerOf[id], registerOf[node.Left], registerOf[node.Right], node.Value)
                );
                Release(node.Left, id);
                Release(node.Right, node.Right == node.Left ? -1 : id);
            }
        }

        (_snaps, _initial, Code) = (snaps, [.. initial], [.. code]);
        Outputs = new int[outputs.Count];
        for (int i = 0; i < Outputs.Length; i++)
        {
            Outputs[i] = registerOf[outputs[i].Id];
        }

        void Release(int argument, int user)
        {
            if (lastUse[argument] == user && nodes[argument].Operation > Operation.Constant)
            {
                free.Push(registerOf[argument]);
            }
        }
    }

    public Instruction[] Code { get; }

    /// <summary>The register of each output.</summary>
    public int[] Outputs { get; }

    /// <summary>Registers with the constants in place; set the inputs, then <see cref="Run"/>.</summary>
    public double[] NewRegisters() => [.. _initial];

    /// <returns>The smallest size of a sum relative to its first term: near zero, digits were lost.</returns>
    public double Run(Span<double> registers)
    {
        double cancellation = 1;
        foreach (Instruction step in Code)
        {
            double left = registers[step.Left];
            double right = registers[step.Right];
            double value = step.Operation.Apply(left, right);
            if (
                _snaps
                && step.Operation is Operation.Add or Operation.Subtract
                && Math.Abs(value) < cancellation * Math.Abs(left)
            )
            {
                cancellation = Math.Max(Math.Abs(value / left), Operations.RoundingLevel);
                value = Math.Abs(value) < Operations.RoundingLevel * Math.Abs(left) ? 0 : value;
            }

            registers[step.Target] = Math.Abs(right) < step.Floor ? double.NaN : value;
        }

        return cancellation;
    }

    public double[] Evaluate(ReadOnlySpan<double> inputs)
    {
        double[] registers = NewRegisters(),
            values = new double[Outputs.Length];
        inputs.CopyTo(registers);
        Run(registers);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = registers[Outputs[i]];
        }

        return values;
    }

    /// <summary>The last node that reads each node; 0 for those that no output needs.</summary>
    private static int[] LastUses(IReadOnlyList<ExpressionGraph.Node> nodes, IReadOnlyList<Term> outputs)
    {
        int[] lastUse = new int[nodes.Count];
        foreach (Term output in outputs)
        {
            lastUse[output.Id] = int.MaxValue;
        }

        for (int id = nodes.Count - 1; id >= 0; id--)
        {
            if (lastUse[id] > 0 && nodes[id] is { Operation: > Operation.Constant } node)
            {
                lastUse[node.Left] = Math.Max(lastUse[node.Left], id);
                lastUse[node.Right] = Math.Max(lastUse[node.Right], id);
            }
        }

        return lastUse;
    }

    internal sealed record Instruction(Operation Operation, int Target, int Left, int Right, double Floor);
}
