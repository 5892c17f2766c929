namespace JabCluster.Statistics;

/// <summary>
/// One job's plan: its cost model, and each choice that has been made with it. Checkpoints and round descriptions carry the
/// plan, so a release that would choose otherwise still goes on with the same replicates in the same shards.
/// </summary>
internal sealed class Planner
{
    private readonly SortedDictionary<string, long> _settled;
    private readonly string _scope;

    public Planner(CostModel costs)
        : this(costs, new SortedDictionary<string, long>(StringComparer.Ordinal), "") { }

    private Planner(CostModel costs, SortedDictionary<string, long> settled, string scope)
    {
        Costs = costs;
        _settled = settled;
        _scope = scope;
    }

    public CostModel Costs { get; }

    /// <summary>The plan of a job that has not begun.</summary>
    public static Planner Fresh() => new(CostModel.Current);

    public static Planner Read(BinaryReader reader)
    {
        var planner = new Planner(CostModel.Read(reader));
        int choices = reader.Read7BitEncodedInt();
        for (int i = 0; i < choices; i++)
        {
            string name = reader.ReadString();
            planner._settled[name] = reader.Read7BitEncodedInt64();
        }

        return planner;
    }

    /// <summary>The same plan, for a part of the job whose choices need names of their own.</summary>
    public Planner Within(string part) => new(Costs, _settled, $"{_scope}{part}/");

    /// <summary>The same choices at other prices, for a forecast.</summary>
    public Planner PricedBy(CostModel costs) => new(costs, _settled, _scope);

    /// <summary>Records a choice, unless one of this name was made before.</summary>
    /// <param name="name">It is stored, so it never changes.</param>
    /// <param name="proposal">What this release would choose.</param>
    /// <returns>The choice that stands.</returns>
    public long Settle(string name, long proposal) =>
        _settled.TryAdd(_scope + name, proposal) ? proposal : _settled[_scope + name];

    /// <summary>Takes in the choices of a later state of the job.</summary>
    /// <returns>False, with nothing changed, if that state was planned differently.</returns>
    public bool TryAdopt(Planner later)
    {
        bool agrees =
            Costs == later.Costs
            && _settled.All(choice => later._settled.GetValueOrDefault(choice.Key, choice.Value) == choice.Value);
        if (!agrees)
        {
            return false;
        }

        foreach ((string name, long choice) in later._settled)
        {
            _settled[name] = choice;
        }

        return true;
    }

    public void Write(BinaryWriter writer)
    {
        Costs.Write(writer);
        writer.Write7BitEncodedInt(_settled.Count);
        foreach ((string name, long choice) in _settled)
        {
            writer.Write(name);
            writer.Write7BitEncodedInt64(choice);
        }
    }
}
