using System.Runtime.CompilerServices;
using Idem.Engine.Equality;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>An exact term: a stored one, or one that a builtin computed.</summary>
internal readonly record struct Name(int Id, Term? Computed = null);

/// <summary>
/// One thread's state while it runs plans. What becomes of a match is the subclass's business:
/// deriving its head, doubting it, reporting a violation.
/// </summary>
internal abstract class Matcher(TermDictionary terms, Spellings spellings, Idem.Equality equality) : Bindings
{
    private const int StepsBetweenChecks = 256;

    private int _untilCheck = StepsBetweenChecks;
    private HashSet<(Step, int[], Fact)>? _visits;
    private Dictionary<Aggregation, Aggregation.Memo>? _memos;
    private int[] _constants = [];

    public TermDictionary Terms => terms;

    public Spellings Spellings => spellings;

    public Idem.Equality Equality => equality;

    /// <summary>The constants of the rule, then its variables. A variable holds a representative.</summary>
    public int[] Registers { get; private set; } = new int[32];

    /// <summary>The exact names that builtins see, by register.</summary>
    public Name[] Names { get; private set; } = new Name[32];

    public FactView All { get; private set; }

    /// <summary>The facts that earlier rounds have applied the rules to.</summary>
    public FactView Old { get; private set; }

    public Layer Layer { get; protected init; }

    public Cliques Cliques { get; private set; } = Cliques.None;

    /// <summary>The cliques that a register stands for: none unless equality is handled by rewriting.</summary>
    public Cliques Expansion { get; protected set; } = Cliques.None;

    public CancellationToken Cancellation { get; private set; }

    /// <summary>What the steps are charged to, while deleting.</summary>
    public Budget? Budget { get; set; }

    /// <summary>How many ended rows the scans have stepped over.</summary>
    public long RowsSkipped { get; set; }

    /// <summary>The state of a <see cref="FindHolders"/>.</summary>
    public bool LinksToAll { get; set; }

    public override Term? this[int slot] => Names[slot].Computed ?? terms[Names[slot].Id];

    public override ReadOnlySpan<byte> KeyOf(int slot) => Names[slot].Computed is null ? terms.KeyOf(Names[slot].Id) : default;

    /// <summary>Sets what plans see, and forgets what was learnt from other facts.</summary>
    public void Look(FactView facts, int oldLimit, Cliques cliques, CancellationToken cancellation)
    {
        (All, Old, Cliques, Cancellation) = (facts, facts with { Limit = oldLimit }, cliques, cancellation);
        Expansion = equality == Idem.Equality.Rewrite ? cliques : Cliques.None;
        (_visits, _memos) = (null, null);
    }

    /// <summary>Takes a match, whose other registers can still be read. Returns true to stop searching.</summary>
    public abstract bool Conclude(Fact head);

    /// <summary>The id of a computed value. A reader cannot add terms, so it gets one that no fact has.</summary>
    public virtual int IdOf(Term value) => terms.Find(value) is not TermId.None and var id ? id : int.MaxValue;

    /// <summary>Is told that the scan for a pattern stepped over ended rows.</summary>
    public virtual void NoteSkipped(Fact pattern, int rows) => RowsSkipped += rows;

    public bool SameResource(int first, int second) => Expansion.Representative(first) == Expansion.Representative(second);

    /// <summary>Counts one step of work, and now and then checks whether to go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tick()
    {
        if (--_untilCheck == 0)
        {
            _untilCheck = StepsBetweenChecks;
            Spend(StepsBetweenChecks);
        }
    }

    internal bool IsFirstVisit(Step step, Fact key) => (_visits ??= []).Add((step, _constants, key));

    // A rule with an aggregation shares its plans with no other, so the step alone identifies it.
    internal Aggregation.Memo MemoOf(Aggregation step) => (_memos ??= []).TryGetValue(step, out var memo) ? memo : _memos[step] = new();

    /// <summary>Runs a plan for one rule's constants and one pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Run(Plan plan, int[] constants, int registers, Fact pivot)
    {
        if (Registers.Length < registers)
            (Registers, Names) = (new int[2 * registers], new Name[2 * registers]);

        _constants = constants;
        constants.AsSpan().CopyTo(Registers);
        Tick();
        return plan.Pivot.TryUnify(Registers, pivot) && plan.Rest.Step.Run(this);
    }

    /// <summary>Takes over the bindings of an enclosing search.</summary>
    protected void Inherit(Matcher outer)
    {
        Look(outer.All, outer.All.Limit, outer.Cliques, outer.Cancellation);
        (Registers, Names, Budget) = ([.. outer.Registers], new Name[outer.Names.Length], outer.Budget);
    }

    private void Spend(int steps)
    {
        Cancellation.ThrowIfCancellationRequested();
        Budget?.Spend(steps);
    }
}
