namespace Idem.Engine.Evaluation.Planning;

/// <summary>One input of a join.</summary>
/// <param name="Binds">The variables that are bound after it.</param>
/// <param name="Reads">Any others whose being bound changes its estimate.</param>
/// <param name="Rows">How many rows it gives for each that reaches it, given which variables are bound.</param>
/// <param name="Add">Adds its steps to the pipeline.</param>
internal sealed record JoinPart(Slot[] Binds, Slot[] Reads, Func<Func<Slot, bool>, double> Rows, Action Add);

/// <summary>
/// Orders the parts of a join greedily: next comes the one that gives the fewest rows. A small join tries each part as its first,
/// and takes the order that passes the fewest rows between its steps.
/// </summary>
internal sealed class JoinOrder
{
    private const int MostPartsTriedFirst = 10;

    private readonly List<JoinPart> _parts;
    private readonly Func<Slot, bool> _wasBound;
    private readonly ILookup<Slot, int> _partsBySlot;
    private readonly double[] _initialRows;

    private JoinOrder(List<JoinPart> parts, Func<Slot, bool> wasBound)
    {
        _parts = parts;
        _wasBound = wasBound;
        _partsBySlot = parts
            .SelectMany((part, index) => part.Binds.Concat(part.Reads).Select(slot => new Use(slot, index)))
            .ToLookup(use => use.Slot, use => use.Part);
        _initialRows = [.. parts.Select(part => part.Rows(wasBound))];
    }

    public static IEnumerable<JoinPart> Choose(List<JoinPart> parts, Func<Slot, bool> wasBound)
    {
        if (parts.Count < 2)
            return parts;

        var search = new JoinOrder(parts, wasBound);
        var best = search.Greedy(first: null, ceiling: double.PositiveInfinity)!;
        for (int first = 0; first < parts.Count && parts.Count <= MostPartsTriedFirst; first++)
            best = search.Greedy(first, best.Cost) ?? best;
        return best.Parts;
    }

    /// <summary>Returns null as soon as the order costs as much as the ceiling.</summary>
    private Order? Greedy(int? first, double ceiling)
    {
        var bound = new HashSet<Slot>();
        Func<Slot, bool> isBound = slot => bound.Contains(slot) || _wasBound(slot);

        // Each part's entry in the queue, or null once it has been placed.
        Candidate?[] candidates = [.. _initialRows.Select((rows, part) => new Candidate(part, rows, IsForced: part == first))];
        var queue = new SortedSet<Candidate>(candidates!);
        var order = new List<JoinPart>();
        double flowing = 1;
        double cost = 0;
        while (queue.Min is { } next)
        {
            queue.Remove(next);
            candidates[next.Part] = null;
            order.Add(_parts[next.Part]);
            cost += flowing *= Math.Max(next.Rows, double.Epsilon);
            if (first is not null && !(cost < ceiling))
                return null;

            foreach (var slot in _parts[next.Part].Binds.Where(slot => !_wasBound(slot) && bound.Add(slot)))
            {
                foreach (int part in _partsBySlot[slot].Where(part => candidates[part] is not null))
                {
                    queue.Remove(candidates[part]!);
                    queue.Add(candidates[part] = new Candidate(part, _parts[part].Rows(isBound), IsForced: false));
                }
            }
        }

        return new Order(order, cost);
    }

    private sealed record Use(Slot Slot, int Part);

    private sealed record Order(List<JoinPart> Parts, double Cost);

    private sealed record Candidate(int Part, double Rows, bool IsForced) : IComparable<Candidate>
    {
        public int CompareTo(Candidate? other) =>
            IsForced != other!.IsForced ? other.IsForced.CompareTo(IsForced)
            : Rows.CompareTo(other.Rows) is not 0 and var order ? order
            : Part - other.Part;
    }
}
