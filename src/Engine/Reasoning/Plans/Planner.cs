namespace Idem.Engine.Reasoning.Plans;

/// <summary>
/// A point in a join: what is bound, and what is left to do. It chooses the next step when a match first gets this far,
/// so a rule pays only for the orders that its data takes. Two threads may both choose, and will choose the same.
/// </summary>
internal sealed class Planner
{
    // Longer bodies take their atoms in one order, since the tree of choices could grow too large.
    private const int LongestAdaptiveBody = 8;

    private Body _body = new([], []);
    private Known[] _registers;
    private bool[] _atomsDone = [];
    private bool[] _partsDone = [];
    private int _pivot;
    private int _depth;
    private int[]? _outputs;
    private Func<Planner, Step> _finish = _ => Found.Instance;
    private LongJoin.Index? _longBody;
    private Lazy<Step>? _deferred;
    private Step? _step;

    /// <summary>The point before any join, where the first registers hold constants.</summary>
    public Planner(int constants, int registers)
    {
        _registers = new Known[registers];
        _registers.AsSpan(0, constants).Fill(Known.Id | Known.Constant);
    }

    [Flags]
    private enum Known : byte
    {
        /// <summary>The register holds a representative, which stands for its whole clique.</summary>
        Id = 1,

        /// <summary>One exact name has been chosen, or computed.</summary>
        Name = 2,
        Constant = 4,
    }

    public Step Step => _step ??= _deferred?.Value
        ?? (_depth % EnsureStack.Every == EnsureStack.Every - 1 ? new EnsureStack(Choose()) : Choose());

    /// <summary>A point whose step is chosen elsewhere, and only once.</summary>
    public static Planner Deferred(Func<Step> choose) => new(constants: 0, registers: 0) { _deferred = new(choose) };

    public bool HasId(int register) => (_registers[register] & Known.Id) != 0;

    public bool HasName(int register) => (_registers[register] & Known.Name) != 0;

    /// <summary>Starts on a body, with the registers that are bound here.</summary>
    /// <param name="body">What to match.</param>
    /// <param name="finish">What to do with a match; by default, stop.</param>
    /// <param name="outputs">
    /// The registers that <paramref name="finish"/> reads. Once they are bound, one match of the rest is enough.
    /// </param>
    public Planner Enter(Body body, Func<Planner, Step>? finish = null, int[]? outputs = null)
    {
        var next = Copy();
        (next._body, next._atomsDone, next._partsDone) = (body, new bool[body.Atoms.Length], new bool[body.Parts.Length]);
        (next._pivot, next._outputs, next._finish) = (0, outputs, finish ?? (_ => Found.Instance));
        next._longBody = LongJoin.Index.Of(body);
        return next;
    }

    /// <summary>The same point with more registers bound.</summary>
    public Planner With(IEnumerable<int> registers)
    {
        var next = Copy();
        foreach (int register in registers)
            next.Fill(register);
        return next;
    }

    /// <summary>The same bindings as compact ones, for a scope that expands cliques on its own.</summary>
    public Planner ForgetNames()
    {
        var next = Copy();
        foreach (ref var known in next._registers.AsSpan())
            known &= ~Known.Name;
        return next;
    }

    /// <summary>
    /// The plan that starts from a fact for one atom. The atoms before it see only old facts, so no match is found twice.
    /// </summary>
    public Plan From(int atom)
    {
        if (_longBody is not null)
            return new LongJoin(this, _longBody, atom, _outputs, _finish).FromPivot();

        var next = Copy();
        (next._pivot, next._atomsDone[atom]) = (atom, true);
        return new Plan(next.Bind(_body.Atoms[atom]), next, ReadsOldFacts: atom > 0);
    }

    /// <summary>The plan that starts from terms for any registers, such as those of the head.</summary>
    public Plan From(Slots given)
    {
        var next = Copy();
        return new Plan(next.Bind(given), next);
    }

    /// <summary>The plan that starts from nothing, and whose atoms all see only old facts.</summary>
    public Plan FromNothing()
    {
        var next = Copy();
        next._pivot = _body.Atoms.Length;
        return new Plan(default, next, ReadsOldFacts: _body.Atoms.Length > 0);
    }

    // Whatever can only reject comes first, and whatever multiplies rows last.
    private Step Choose()
    {
        if (_longBody is not null)
        {
            var variables = Enumerable.Range(0, _registers.Length).Where(register => HasId(register) && !IsConstant(register));
            return new LongJoin(this, _longBody, _pivot, _outputs, _finish).From(variables);
        }

        int[] atoms = [.. Enumerable.Range(0, _atomsDone.Length).Where(atom => !_atomsDone[atom])];
        if (atoms.Length == 0 && !_partsDone.Contains(false))
            return _finish(this);
        if (_outputs is not null && Array.TrueForAll(_outputs, HasId) && (atoms.Any(IsOpen) || _partsDone.Contains(false)))
            return OneMatchOfTheRest();

        return PartWhere(part => part is GuardPart && IsReady(part))
            ?? Check(Array.FindAll(atoms, atom => !IsOpen(atom)))
            ?? PartWhere(part => IsReady(part) && Array.TrueForAll(part.NeedsNames, HasName))
            ?? Scan(Array.FindAll(atoms, IsConnected))
            ?? PartWhere(IsReady)
            ?? Scan(atoms)
            ?? PartWhere(part => part is AggregationPart)
            ?? throw new InvalidOperationException("The rule uses a variable that nothing binds.");
    }

    private bool IsOpen(int atom) => !Array.TrueForAll(_body.Atoms[atom].All, HasId);

    private bool IsConnected(int atom) => Array.Exists(_body.Atoms[atom].All, register => HasId(register) && !IsConstant(register));

    private bool IsConstant(int register) => (_registers[register] & Known.Constant) != 0;

    private bool IsReady(Part part) =>
        part is ValuePart link
            ? HasId(link.Term) || HasId(link.Value)
            : Array.TrueForAll(part.Reads, register => _registers[register] != 0);

    private Witness OneMatchOfTheRest()
    {
        var search = Copy();
        (search._outputs, search._finish) = (null, _ => Found.Instance);
        return new Witness(search, _finish(this));
    }

    private Check? Check(int[] atoms)
    {
        if (atoms.Length == 0)
            return null;

        var next = Copy();
        foreach (int atom in atoms)
            next._atomsDone[atom] = true;
        return new Check(_body.Atoms, atoms, _pivot, next);
    }

    private Step? Scan(int[] candidates) => candidates switch
    {
        [] => null,
        _ when candidates.Length == 1 || _body.Atoms.Length > LongestAdaptiveBody => Scan(candidates[0]),
        _ => new Cheapest(Array.ConvertAll(candidates, Scan)),
    };

    private Scan Scan(int atom)
    {
        var next = Copy();
        next._atomsDone[atom] = true;
        var pattern = _body.Atoms[atom].Select(register => HasId(register) ? register : 0);
        return new Scan(pattern, next.Bind(_body.Atoms[atom]), old: atom < _pivot, next);
    }

    private Step? PartWhere(Predicate<Part> condition)
    {
        int index = 0;
        while (index < _partsDone.Length && (_partsDone[index] || !condition(_body.Parts[index])))
            index++;
        if (index == _partsDone.Length)
            return null;

        var next = Copy();
        var part = _body.Parts[index];
        if (Array.Find(part.NeedsNames, register => !HasName(register)) is not 0 and var compact)
        {
            next._registers[compact] |= Known.Name;
            return new Expand(compact, next);
        }

        next._partsDone[index] = true;
        return part switch
        {
            GuardPart guard => new Guard(guard, next),
            ValuePart link when HasId(link.Term) => new ValueOf(link, next.Fill(link.Value), next),
            ValuePart link => new SpellingsOf(link, next.With(link.Term)),
            FilterPart filter => new Filter(Evaluator(filter.Test), next),
            BindPart bind => new Bind(Evaluator(bind.Value), next.Assign(bind.Target), next),
            NegationPart negation => new Absence(Enter(negation.Body), next),
            _ => Aggregation((AggregationPart)part, next),
        };
    }

    private Aggregation Aggregation(AggregationPart part, Planner next)
    {
        int[] givenKeys = Array.FindAll(part.Reads, HasId);
        foreach (int key in part.Reads)
            next.Fill(key);
        var matches = ForgetNames().Enter(part.Body, end => new Collect(Array.ConvertAll(part.Locals, end.HasId)));
        return new Aggregation(part, givenKeys, matches, Array.ConvertAll(part.Values, value => next.Assign(value.Target)), next);
    }

    private Evaluator Evaluator(RuleExpression expression) =>
        new(expression, Array.FindAll(expression.Reads, register => !HasName(register)));

    private Assigner Assign(Target target)
    {
        var assigner = new Assigner(target, HasId(target.Register), HasName(target.Register));
        _registers[target.Register] |= target.NeedsId ? Known.Name | Known.Id : Known.Name;
        return assigner;
    }

    private Binding Bind(Slots atom) => new(atom, Fill(atom.Subject), Fill(atom.Predicate), Fill(atom.Object));

    private Planner With(int register)
    {
        Fill(register);
        return this;
    }

    /// <summary>Marks a register as bound. True if it was free.</summary>
    private bool Fill(int register)
    {
        bool wasFree = !HasId(register);
        _registers[register] |= Known.Id;
        return wasFree;
    }

    private Planner Copy()
    {
        var copy = (Planner)MemberwiseClone();
        (copy._registers, copy._atomsDone, copy._partsDone) = ([.. _registers], [.. _atomsDone], [.. _partsDone]);
        (copy._step, copy._depth) = (null, _depth + 1);
        return copy;
    }
}
