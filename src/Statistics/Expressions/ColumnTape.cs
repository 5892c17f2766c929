namespace JabCluster.Statistics;

/// <summary>Evaluates a term on every row of some columns, one step at a time over many rows.</summary>
internal static class ColumnTape
{
    private const int Chunk = 512;

    public static double[] Evaluate(Term term, IReadOnlyList<ReadOnlyMemory<double>> inputs, int rows)
    {
        var tape = new Tape([term], inputs.Count, snaps: false);
        double[] initial = tape.NewRegisters();
        double[]?[] registers = new double[initial.Length][];
        double[] values = new double[rows];
        for (int first = 0; first < rows; first += Chunk)
        {
            int count = Math.Min(Chunk, rows - first);
            ReadOnlySpan<double> Read(int register) =>
                register < inputs.Count ? inputs[register].Span.Slice(first, count) : Own(register).AsSpan(0, count);

            foreach (Tape.Instruction step in tape.Code)
            {
                Apply(step.Operation, Read(step.Left), Read(step.Right), Own(step.Target));
            }

            Read(tape.Outputs[0]).CopyTo(values.AsSpan(first));
        }

        return values;

        double[] Own(int register) => registers[register] ??= [.. Enumerable.Repeat(initial[register], Math.Min(Chunk, rows))];
    }

    private static void Apply(Operation operation, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> target)
    {
        // Nearly every step of a built-in statistic is a product.
        if (operation == Operation.Multiply)
        {
            for (int row = 0; row < left.Length; row++)
            {
                target[row] = left[row] * right[row];
            }

            return;
        }

        for (int row = 0; row < left.Length; row++)
        {
            target[row] = operation.Apply(left[row], right[row]);
        }
    }
}
