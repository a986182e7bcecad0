using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// A rule with one head, or none, and with its constants left out: they are registers that are bound in advance.
/// Rules of one shape share their plans, so rewriting a rule or specialising an axiom compiles nothing. Safe to share between threads.
/// </summary>
internal sealed class Shape
{
    private readonly Plan?[] _fromAtom;
    private readonly Plan?[] _fromHolder;
    private readonly Plan?[] _fromHead = new Plan?[8];

    /// <param name="head">The head; all zeros for a constraint.</param>
    /// <param name="body">The body.</param>
    /// <param name="constants">How many registers are bound in advance, register 0 included.</param>
    /// <param name="registers">How many there are in all.</param>
    public Shape(Slots head, Body body, int constants, int registers)
    {
        (Head, Body, Constants, Registers) = (head, body, constants, registers);
        _fromAtom = new Plan?[body.Atoms.Length];
        _fromHolder = new Plan?[body.Atoms.Length];
        var parts = body.Scopes.SelectMany(scope => scope.Parts).ToList();
        IsMonotone = !parts.Exists(part => part is NestedPart);
        Computes = parts.Exists(part => part is BindPart or AggregationPart);
        SeesNames = Computes || parts.Exists(part => part.NeedsNames.Length > 0);
        IsTransitive = Symmetries.IsTransitive(this);
        KeyHalves = Symmetries.KeyHalves(this);
    }

    public Slots Head { get; }

    public Body Body { get; }

    public int Constants { get; }

    public int Registers { get; }

    public bool HasHead => Head != default;

    /// <summary>Whether it has no negation and no aggregation.</summary>
    public bool IsMonotone { get; }

    /// <summary>Whether it can bind a term that no fact of its body mentions.</summary>
    public bool Computes { get; }

    /// <summary>Whether a clique's gaining a name can give it a new match, with no stored fact changed.</summary>
    public bool SeesNames { get; }

    /// <summary>Whether it reads <c>[?x, p, ?z] :- [?x, p, ?y], [?y, p, ?z]</c>.</summary>
    public bool IsTransitive { get; }

    /// <summary>If the head joins two holders of one key, the part of the body that finds one and the part that finds the other.</summary>
    public (Body One, Body Other)? KeyHalves { get; }

    /// <summary>The plan for a rule that is new, or newly rewritten.</summary>
    public Plan Whole => field ??= Start.FromNothing();

    /// <summary>The same for a key-like rule, without the pairs.</summary>
    public Plan AllHolders => field ??= StartHolders().FromNothing();

    /// <summary>
    /// A monotone rule whose heads cover this one's, with wildcards for what it computes: the positive atoms alone.
    /// It says what may be in doubt when the negated or aggregated facts are changing too.
    /// </summary>
    public Shape Relaxed => field ??= IsMonotone ? this : new Shape(HeadWithin(Body.Atoms), Body with { Parts = [] }, Constants, Registers);

    /// <summary>For each negated or aggregated atom, the plan from a change in its facts to the heads that may be affected.</summary>
    public (Slots Atom, Plan Plan)[] Watches => field ??= Body.Parts.Length == 0 ? [] : FindWatches();

    private Planner Start => field ??= new Planner(Constants, Registers).Enter(Body, _ => new Conclude(Head), HasHead ? Head.All : null);

    public Plan From(int atom) => _fromAtom[atom] ??= Start.From(atom);

    /// <summary>For a key-like rule, the plan from an atom of one half. The other half needs none, by symmetry.</summary>
    public Plan? FromHolder(int atom) =>
        _fromHolder[atom] ??= Array.IndexOf(KeyHalves!.Value.One.Atoms, Body.Atoms[atom]) is >= 0 and var index
            ? StartHolders().From(index)
            : null;

    /// <summary>The plan from a pattern for the head, in which some positions are given.</summary>
    public Plan FromHead(bool subject, bool predicate, bool @object) =>
        _fromHead[(subject ? 1 : 0) | (predicate ? 2 : 0) | (@object ? 4 : 0)] ??=
            Start.From(new Slots(subject ? Head.Subject : 0, predicate ? Head.Predicate : 0, @object ? Head.Object : 0));

    /// <summary>The plan from a whole head to every match, each with all its registers bound: what a proof needs.</summary>
    public Plan EveryMatchOfHead => field ??= new Planner(Constants, Registers).Enter(Body, _ => new Conclude(Head)).From(Head);

    public bool IsConstant(int register) => register < Constants;

    private Planner StartHolders() => new Planner(Constants, Registers).Enter(
        KeyHalves!.Value.One,
        found => new FindHolders(Head.Subject, found.Enter(KeyHalves.Value.Other, _ => new LinkHolder(Head.Subject, Head.Object))));

    private Slots HeadWithin(IEnumerable<Slots> atoms)
    {
        var bound = atoms.SelectMany(atom => atom.All).ToHashSet();
        return Head.Select(register => IsConstant(register) || bound.Contains(register) ? register : 0);
    }

    private (Slots, Plan)[] FindWatches()
    {
        List<(Slots, Plan)> watches = [];
        var pending = new Queue<(Body Scope, Slots[] Enclosing)>(Body.Nested.Select(scope => (scope, Array.Empty<Slots>())));
        while (pending.TryDequeue(out var next))
        {
            Slots[] atoms = [.. next.Scope.Atoms, .. next.Enclosing];
            watches.AddRange(WatchesOf(next.Scope, atoms));
            foreach (var nested in next.Scope.Nested)
                pending.Enqueue((nested, atoms));
        }

        return [.. watches];
    }

    private IEnumerable<(Slots, Plan)> WatchesOf(Body scope, Slots[] atoms)
    {
        var head = HeadWithin(atoms.Concat(Body.Atoms));
        var outside = Body.Atoms.Append(Head).SelectMany(atom => atom.All);
        int[] shared = [.. atoms.SelectMany(atom => atom.All).Intersect(outside).Where(register => !IsConstant(register))];
        var start = new Planner(Constants, Registers).Enter(new Body(atoms, []), LeaveScope, shared);
        return scope.Atoms.Select((atom, index) => (atom, start.From(index)));

        // Many changes in one group affect the same heads.
        Step LeaveScope(Planner inside)
        {
            var heads = inside.Enter(Body with { Parts = [] }, _ => new Conclude(head), head.All);
            return shared.Length > 3
                ? heads.Step
                : new Once(new(shared.ElementAtOrDefault(0), shared.ElementAtOrDefault(1), shared.ElementAtOrDefault(2)), heads);
        }
    }
}
