using System.Runtime.CompilerServices;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation;

/// <summary>
/// The state of one run of a plan. All operators share one row: each binds its variables in place, and a trail of the
/// earlier values lets it take them back, so no row is ever copied on the way up.
/// </summary>
internal sealed class QueryContext : Bindings
{
    private readonly int[] _row;
    private readonly Operator?[] _subqueries;
    private (int Slot, int Before)[] _trail = new (int, int)[8];
    private List<RowTable>? _nested;
    private int _true;
    private int _false;

    public QueryContext(Closure closure, int slots, int subqueries, CancellationToken cancellation)
    {
        Closure = closure;
        Expansion = closure.Expansion;
        Cancellation = cancellation;
        Budget = new RowBudget(closure.Options.Limits.MaxBufferedRows);
        Terms = new QueryTerms(closure.Terms, Budget);
        _row = new int[slots];
        _subqueries = subqueries == 0 ? [] : new Operator[subqueries];
    }

    public Closure Closure { get; }

    /// <summary>The cliques that compact cells stand for.</summary>
    public Cliques Expansion { get; }

    public CancellationToken Cancellation { get; }

    public RowBudget Budget { get; }

    public QueryTerms Terms { get; }

    /// <summary>Which facts the default graph shows.</summary>
    public GraphView View { get; init; }

    public Term?[] Parameters { get; init; } = [];

    public IReadOnlyList<IReadOnlyList<Term?>> Lists { get; init; } = [];

    /// <summary>Whatever the front end passed for its own functions.</summary>
    public object? State { get; init; }

    /// <summary>How many stored facts the run has read so far.</summary>
    public long FactsTouched { get; set; }

    public int True => _true != TermId.None ? _true : _true = Intern(Literals.True);

    public int False => _false != TermId.None ? _false : _false = Intern(Literals.False);

    /// <summary>The point to which <see cref="Undo"/> can return the row.</summary>
    public int Mark { get; private set; }

    public int this[Slot slot] => _row[slot.Index];

    public override Term? this[int slot] => Decode(Cell.Id(_row[slot]));

    public override ReadOnlySpan<byte> KeyOf(int slot) => _row[slot] > 0 ? Closure.Terms.KeyOf(Cell.Id(_row[slot])) : default;

    public override bool IsBound(int slot) => _row[slot] is not (TermId.None or Cell.Nothing);

    public override Term? Parameter(int index) => index < Parameters.Length ? Parameters[index] : null;

    public int Intern(Term? term) => Terms.Intern(term);

    public Term? Decode(int id) => Terms.Decode(id);

    /// <summary>The id of a term, or of its clique's canonical name.</summary>
    public int Intern(Term? term, bool canonical) => canonical ? Closure.Cliques.Canonical(Intern(term)) : Intern(term);

    /// <summary>The rows behind the value of a <see cref="Algebra.Nested"/>.</summary>
    public RowTable RowsOf(int handle) => _nested![handle - Cell.Nothing - 1];

    /// <summary>Keeps rows for the rest of the run. Handles count up from the lowest id, where no term is.</summary>
    public int Keep(RowTable rows)
    {
        Budget.Take(1);
        (_nested ??= []).Add(rows);
        return Cell.Nothing + _nested.Count;
    }

    public Operator Subquery(int index, Pipeline pipeline) => _subqueries[index] ??= pipeline.Start(this);

    /// <summary>Fills a constant's slot, for good.</summary>
    public void Fix(Slot slot, int id) => _row[slot.Index] = id;

    /// <summary>Overwrites a cell until that is undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bind(Slot slot, int cell)
    {
        if (Mark == _trail.Length)
            Array.Resize(ref _trail, 2 * Mark);
        ref int place = ref _row[slot.Index];
        _trail[Mark++] = (slot.Index, place);
        place = cell;
    }

    /// <summary>Narrows a slot to the names that it shares with a cell, and returns whether there are any. Unbound shares all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Unify(Slot slot, int cell)
    {
        int held = _row[slot.Index];
        if (held == cell || cell == TermId.None)
            return true;
        if (held != TermId.None)
            return Cell.IsCompact(held) != Cell.IsCompact(cell) && UnifyNameWithClique(slot, held, cell);

        Bind(slot, cell);
        return true;
    }

    public bool Unify(Slot[] slots, ReadOnlySpan<int> cells)
    {
        for (int column = 0; column < slots.Length; column++)
        {
            if (!Unify(slots[column], cells[column]))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Undo(int mark)
    {
        while (Mark > mark)
        {
            var (slot, before) = _trail[--Mark];
            _row[slot] = before;
        }
    }

    public void Read(Slot[] slots, Span<int> cells)
    {
        for (int column = 0; column < slots.Length; column++)
            cells[column] = this[slots[column]];
    }

    /// <summary>In how many ways names can be chosen for some slots: the product of their cliques' sizes.</summary>
    public long Combinations(Slot[] slots)
    {
        long product = 1;
        foreach (var slot in slots)
            product = Multiplicity.Times(product, Cell.Size(Expansion, this[slot]));
        return product;
    }

    /// <summary>Makes some slots exact, with the choice of names that has this number.</summary>
    public void Expand(Slot[] slots, long combination)
    {
        for (int column = slots.Length - 1; column >= 0; column--)
        {
            if (this[slots[column]] is var cell && Cell.IsCompact(cell))
            {
                var names = Expansion.Of(Cell.Id(cell))!.Members;
                (combination, long name) = Math.DivRem(combination, names.Count);
                Bind(slots[column], names[(int)name]);
            }
        }
    }

    private bool UnifyNameWithClique(Slot slot, int held, int cell)
    {
        if (Cell.Representative(Expansion, held) != Cell.Representative(Expansion, cell))
            return false;

        if (Cell.IsCompact(held))
            Bind(slot, cell);
        return true;
    }
}
