namespace JabCluster.Statistics;

/// <summary>
/// The plane that touches a root or T*, as a function of a resample's column sums, at about the likeliest resample on which it
/// has a given value. Near that value the two move almost as one, and the plane is a sum over blocks, whose law can be inverted.
/// The search is that of Hasofer and Lind (1974) and Rackwitz and Fiessler (1978), with weights that stay positive.
/// </summary>
/// <param name="Slopes">One for each column of the block table.</param>
/// <param name="Blocks">
/// b times the slopes times each block's row, so that a resample's mean is the slopes times its sums.
/// </param>
/// <param name="Limits">For each collection: that mean where the plane has the given value.</param>
internal sealed record Tangent(double[] Slopes, LinearBlocks Blocks, double[] Limits)
{
    private const int MostMoves = 4;

    // Of a sum's standard deviation.
    private const double Nudge = 1e-4;

    /// <param name="source">The statistic and its table.</param>
    /// <param name="measure">Says which component, and whether T* is meant.</param>
    /// <param name="point">The value.</param>
    /// <param name="deletions">The collections.</param>
    /// <param name="centres">The component's θ̃ on each.</param>
    /// <returns>Null if there is no plane, or it is level.</returns>
    public static Tangent? At(TableResampler source, Measure measure, double point, DeletionPlan deletions, double[] centres)
    {
        using var scratch = new Scratch();
        var surface = new Surface(source, source.OpenTable(scratch), measure);
        double[] sums = surface.MeanSums(null);
        double[] slopes = surface.Slopes(sums);
        for (int move = 0; move < MostMoves; move++)
        {
            double wanted = point - surface.Value(sums) + Sums.Dot(slopes, sums);
            double[] next = surface.MeanSums(TiltedTo(wanted, surface.OnBlocks(slopes)));
            double[] nextSlopes = surface.Slopes(next);
            bool isNearer = Math.Abs(surface.Value(next) - point) < Math.Abs(surface.Value(sums) - point);
            if (!isNearer || !double.IsFinite(Sums.Total(nextSlopes)))
            {
                break;
            }

            (sums, slopes) = (next, nextSlopes);
        }

        var blocks = new LinearBlocks(surface.OnBlocks(slopes), source.Layout.BlocksPerResample, deletions);
        (double estimate, double error) = surface.Parts(sums);
        double here = Sums.Dot(slopes, sums);
        double[] limits = Array.ConvertAll(centres, centre => here + point - ((estimate - centre) / error));
        return double.IsNormal(blocks.Scale) ? new Tangent(slopes, blocks, limits) : null;
    }

    /// <summary>
    /// Weights near exp(λ · value) that move the values' mean to about the one wanted. It overwrites the values.
    /// </summary>
    private static double[] TiltedTo(double wanted, double[] values)
    {
        double mean = Sums.Centre(values);
        double tilt = (wanted - mean) * values.Length / Sums.Dot(values, values);
        return Array.ConvertAll(values, value =>
        {
            // Positive everywhere, and it grows only as fast as the value does.
            double exponent = tilt * value;
            return exponent + Math.Sqrt(1 + (exponent * exponent));
        });
    }

    /// <summary>The root or T* as a function of the column sums.</summary>
    private sealed unsafe class Surface(TableResampler source, BlockTable table, Measure measure)
    {
        private double[]? _nudges;

        private int Draws => source.Layout.BlocksPerResample;

        /// <summary>θ*, and what the root is divided by.</summary>
        public (double Estimate, double Error) Parts(double[] sums)
        {
            double[] outputs = source.Tape.Evaluate(sums);
            int component = measure.Component;
            double error = measure.IsStudentized
                ? Math.Sqrt(outputs[source.Components + component]) + source.Guards[component]
                : 1;
            return (outputs[component], error);
        }

        public double Value(double[] sums)
        {
            (double estimate, double error) = Parts(sums);
            return (estimate - source.Centre[measure.Component]) / error;
        }

        /// <summary>The average resample's, when blocks are drawn with these weights; null for equal ones.</summary>
        public double[] MeanSums(double[]? weights)
        {
            double[] sums = new double[table.Columns];
            double perWeight = Draws / (weights is null ? table.Blocks : Sums.Total(weights));
            for (int block = 0; block < table.Blocks; block++)
            {
                double weight = perWeight * (weights?[block] ?? 1);
                ReadOnlySpan<double> row = Row(block);
                for (int column = 0; column < sums.Length; column++)
                {
                    sums[column] += weight * row[column];
                }
            }

            return sums;
        }

        /// <summary>By central differences. Any plane gives a right answer, and a closer one only a less noisy one.</summary>
        public double[] Slopes(double[] sums)
        {
            _nudges ??= Nudges();
            double[] moved = [.. sums];
            double[] slopes = new double[sums.Length];
            for (int column = 0; column < sums.Length; column++)
            {
                moved[column] = sums[column] + _nudges[column];
                double above = Value(moved);
                moved[column] = sums[column] - _nudges[column];
                slopes[column] = _nudges[column] > 0 ? (above - Value(moved)) / (2 * _nudges[column]) : 0;
                moved[column] = sums[column];
            }

            return slopes;
        }

        public double[] OnBlocks(double[] slopes)
        {
            double[] values = new double[table.Blocks];
            for (int block = 0; block < values.Length; block++)
            {
                values[block] = Draws * Sums.Dot(slopes, Row(block));
            }

            return values;
        }

        private ReadOnlySpan<double> Row(int block) => new(table.Rows + ((long)block * table.Stride), table.Columns);

        private double[] Nudges()
        {
            double[] squares = new double[table.Columns];
            for (int block = 0; block < table.Blocks; block++)
            {
                ReadOnlySpan<double> row = Row(block);
                for (int column = 0; column < squares.Length; column++)
                {
                    squares[column] += row[column] * row[column];
                }
            }

            return Array.ConvertAll(squares, total => Nudge * Math.Sqrt(Draws * total / table.Blocks));
        }
    }
}
