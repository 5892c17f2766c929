namespace JabCluster.Statistics;

/// <summary>Arithmetic on numbered inputs, with equal subexpressions shared. A node's arguments always come before it.</summary>
internal sealed class ExpressionGraph
{
    private readonly List<Node> _nodes = [];
    private readonly Dictionary<Node, int> _known = [];

    public IReadOnlyList<Node> Nodes => _nodes;

    /// <summary>A graph that can grow without disturbing the threads that read this one.</summary>
    public ExpressionGraph Copy()
    {
        var copy = new ExpressionGraph();
        _nodes.ForEach(node => copy.Add(node));
        return copy;
    }

    public Term Input(int number) => Add(new Node(Operation.Input, number, 0, 0));

    public Term Constant(double value) => Add(new Node(Operation.Constant, 0, 0, value));

    public Term Apply(Operation operation, Term left, Term right) =>
        (operation, left.Constant, right.Constant) switch
        {
            (_, double a, double b) => Constant(operation.Apply(a, b)),
            (Operation.Add, 0, _) or (Operation.Multiply, 1, _) => right,
            (Operation.Add or Operation.Subtract, _, 0) or (Operation.Multiply or Operation.Divide, _, 1) => left,
            (Operation.Multiply, _, _) when left.Id > right.Id => Apply(operation, right, left),
            _ => Add(new Node(operation, left.Id, right.Id, 0)),
        };

    /// <summary>
    /// A quotient that is undefined where the divisor is smaller than <paramref name="floor"/>, and so mere rounding.
    /// </summary>
    public Term Divide(Term left, Term right, double floor) =>
        right.Constant is null ? Add(new Node(Operation.Divide, left.Id, right.Id, floor)) : left / right;

    /// <summary>Copies a term of another graph into this one.</summary>
    public Term Import(Term foreign, IReadOnlyList<Term> inputs) => Import(foreign.Graph, foreign.Id + 1, inputs)[foreign.Id];

    /// <summary>Copies another graph's first nodes into this one, with terms in place of its inputs.</summary>
    public Term[] Import(ExpressionGraph foreign, int nodes, IReadOnlyList<Term> inputs)
    {
        var copies = new Term[nodes];
        for (int id = 0; id < nodes; id++)
        {
            Node node = foreign.Nodes[id];
            if (node.Operation == Operation.Input)
            {
                copies[id] = inputs[node.Left];
            }
            else if (node.Operation == Operation.Constant)
            {
                copies[id] = Constant(node.Value);
            }
            else if (node is { Operation: Operation.Divide, Value: > 0 })
            {
                copies[id] = Divide(copies[node.Left], copies[node.Right], node.Value);
            }
            else
            {
                copies[id] = Apply(node.Operation, copies[node.Left], copies[node.Right]);
            }
        }

        return copies;
    }

    /// <summary>The derivatives of a term in the first inputs, by one reverse sweep.</summary>
    public Term[] Gradient(Term output, int inputs)
    {
        Term[] gradient = new Term[inputs];
        Array.Fill(gradient, Constant(0));
        var adjoints = new Term?[output.Id + 1];
        adjoints[output.Id] = Constant(1);
        for (int id = output.Id; id >= 0; id--)
        {
            Node node = _nodes[id];
            if (adjoints[id] is not Term adjoint || node.Operation == Operation.Constant)
            {
                continue;
            }

            if (node.Operation == Operation.Input)
            {
                gradient[node.Left] = adjoint;
                continue;
            }

            (Term? toLeft, Term? toRight) = Chain(
                node.Operation,
                adjoint,
                new Term(this, id),
                new Term(this, node.Left),
                new Term(this, node.Right)
            );
            Collect(node.Left, toLeft);
            Collect(node.Right, toRight);
        }

        return gradient;

        void Collect(int id, Term? part) =>
            adjoints[id] = adjoints[id] is Term sum && part is Term more ? sum + more : adjoints[id] ?? part;
    }

    private static (Term? ToLeft, Term? ToRight) Chain(Operation operation, Term adjoint, Term value, Term left, Term right) =>
        operation switch
        {
            Operation.Add => (adjoint, adjoint),
            Operation.Subtract => (adjoint, -adjoint),
            Operation.Multiply => (adjoint * right, adjoint * left),
            Operation.Divide => (adjoint / right, -(adjoint / right) * value),
            Operation.Power => (adjoint * right * left.Power(right - 1), adjoint * value * left.Apply(Operation.Log)),
            Operation.Sqrt => (adjoint * 0.5 / value, null),
            Operation.Abs => (adjoint * left.Apply(Operation.Sign), null),
            Operation.Exp => (adjoint * value, null),
            Operation.Log => (adjoint / left, null),
            Operation.Input or Operation.Constant => (null, null),

            // Steps are flat almost everywhere.
            Operation.Sign or Operation.Less or Operation.AtMost or Operation.Equal => (null, null),
        };

    private Term Add(Node node)
    {
        if (!_known.TryGetValue(node, out int id))
        {
            _known.Add(node, id = _nodes.Count);
            _nodes.Add(node);
        }

        return new Term(this, id);
    }

    /// <summary>
    /// For an input, <c>Left</c> is its number; an operation of one argument has it on both sides. For a division, <c>Value</c>
    /// is the divisor's floor.
    /// </summary>
    internal sealed record Node(Operation Operation, int Left, int Right, double Value);
}
