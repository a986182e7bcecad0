using System.Runtime.InteropServices;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>
/// Binds the keys and values of each group. A clique counts once, under its canonical name, and values are taken in sorted order,
/// so the result depends on neither the representatives nor the order of the rows. A group with no matches does not exist.
/// </summary>
internal sealed class Aggregation(AggregationPart part, int[] givenKeys, Planner matches, Assigner[] targets, Planner rest) : Step
{
    public override bool Run(Matcher matcher)
    {
        int[] given = Read(matcher, givenKeys);
        var memo = matcher.MemoOf(this);
        if (!memo.TryGetValue(given, out var groups))
            groups = memo[given] = new Grouper(matcher, part).Evaluate(matches);

        foreach (var (keys, values) in groups)
        {
            matcher.Tick();
            for (int key = 0; key < keys.Length; key++)
                matcher.Registers[part.Reads[key]] = keys[key];
            if (TryAssign(matcher, values) && rest.Step.Run(matcher))
                return true;
        }

        return false;
    }

    private static int[] Read(Matcher matcher, int[] registers) => Array.ConvertAll(registers, register => matcher.Registers[register]);

    private bool TryAssign(Matcher matcher, Term?[] values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            if (!targets[index].TryAssign(matcher, values[index]))
                return false;
        }

        return true;
    }

    /// <summary>The groups for each choice of the given keys, within one round.</summary>
    internal sealed class Memo() : Dictionary<int[], (int[] Keys, Term?[] Values)[]>(IdsComparer.Instance);

    /// <summary>Collects the distinct matches of the aggregated body. A computed term that is not stored gets a negative id.</summary>
    internal sealed class Grouper : Matcher
    {
        private readonly Matcher _outer;
        private readonly AggregationPart _part;
        private readonly Dictionary<int[], HashSet<int[]>> _groups = new(IdsComparer.Instance);
        private readonly OrderedDictionary<Term, bool> _computed = [];

        public Grouper(Matcher outer, AggregationPart part)
            : base(outer.Terms, outer.Spellings, outer.Equality)
        {
            (_outer, _part) = (outer, part);
            Inherit(outer);

            // Under the axioms too, a match counts if a filter passes any of its names.
            Expansion = Cliques;
        }

        public (int[] Keys, Term?[] Values)[] Evaluate(Planner matches)
        {
            matches.Step.Run(this);
            _outer.RowsSkipped += RowsSkipped;
            return
            [
                .. _groups.Select(group => (group.Key, Array.ConvertAll(_part.Values, value => Aggregate(value, group.Key, group.Value)))),
            ];
        }

        public void Add(bool[] hasId)
        {
            int[] row = new int[hasId.Length];
            for (int local = 0; local < row.Length; local++)
                row[local] = Cliques.Canonical(hasId[local] ? Registers[_part.Locals[local]] : LocalId(this[_part.Locals[local]]!));
            (CollectionsMarshal.GetValueRefOrAddDefault(_groups, Read(this, _part.Reads), out _) ??= new(IdsComparer.Instance)).Add(row);
        }

        public override bool Conclude(Fact head) => throw new InvalidOperationException("An aggregated body has no head.");

        public override int IdOf(Term value) => _outer.IdOf(value);

        private int LocalId(Term term)
        {
            if (Terms.Find(term) is > 0 and var id)
                return id;

            _computed.TryAdd(term, true, out int index);
            return ~index;
        }

        private Term? Aggregate(AggregateValue value, int[] keys, HashSet<int[]> rows)
        {
            var accumulator = value.CreateAccumulator();
            if (value.Argument is null)
            {
                accumulator.Add(null, rows.Count);
                return accumulator.Result;
            }

            var arguments = rows.Select(row => value.Argument.Compiled.Evaluate(Show(_part.Reads, keys).Show(_part.Locals, row)));
            foreach (var argument in value.DependsOnOrder ? arguments.OrderBy(term => new OrderKey(term)) : arguments)
                accumulator.Add(argument, 1);
            return accumulator.Result;
        }

        private Grouper Show(int[] registers, int[] ids)
        {
            for (int index = 0; index < ids.Length; index++)
                Names[registers[index]] = ids[index] < 0
                    ? new Name(0, _computed.GetAt(~ids[index]).Key)
                    : new Name(Cliques.Canonical(ids[index]));
            return this;
        }
    }
}

/// <summary>Ends the plan of an aggregated body.</summary>
internal sealed class Collect(bool[] localsWithIds) : Step
{
    public override bool Run(Matcher matcher)
    {
        ((Aggregation.Grouper)matcher).Add(localsWithIds);
        return false;
    }
}
