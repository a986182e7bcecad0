using System.Runtime.InteropServices;
using Idem.Engine.Equality;
using Idem.Engine.Expressions;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// The paper's program P′: every clause in force, rewritten to representatives and sorted into stages.
/// It changes only while all workers are idle.
/// </summary>
internal sealed class RuleProgram(TermDictionary terms, Func<Term, int> idOf, KnowledgeGraphOptions options)
{
    private readonly Dictionary<Identity, Clause> _clauses = [];

    // May still list clauses that were removed, or that no longer mention the term.
    private readonly Dictionary<int, List<Clause>> _mentions = [];
    private readonly List<Stage> _strata = [];
    private RuleIndex? _heads;
    private int _removed;

    public TermDictionary Terms => terms;

    public KnowledgeGraphOptions Options => options;

    public Spellings Spellings { get; } = new(terms, idOf);

    /// <summary>The cliques that the constants have been rewritten by.</summary>
    public Cliques Cliques { get; private set; } = Cliques.None;

    /// <summary>Built-in rules from axioms to axioms.</summary>
    public Stage Schema { get; } = new();

    /// <summary>The transitive ones among those.</summary>
    public Stage Hierarchies { get; } = new();

    /// <summary>The clauses that find the axioms to specialise against.</summary>
    public Stage Templates { get; } = new();

    /// <summary>Rules whose head is <c>owl:sameAs</c>.</summary>
    public Stage Links { get; } = new();

    public Stage Data { get; } = new();

    public Stage Transitive { get; } = new();

    /// <summary>Rules with negation or aggregation, lowest stratum first.</summary>
    public IReadOnlyList<Stage> Strata => _strata;

    public Stage Constraints { get; } = new();

    /// <summary>The stages whose clauses derive facts.</summary>
    public Stage[] Deriving => [Schema, Hierarchies, Links, Data, Transitive, .. _strata];

    public Stage[] Stages => [Templates, Constraints, .. Deriving];

    /// <summary>The heads of the clauses. Only deleting and explaining need them, so the index is built when first asked for.</summary>
    public RuleIndex Heads => _heads ?? IndexHeads();

    /// <summary>Grows with every change to the clauses.</summary>
    public long Revision { get; private set; }

    /// <summary>Whether some rule could match a fact of ≈1. If none ever could, those facts need not be stored.</summary>
    public bool HasReadSameAs { get; private set; }

    /// <summary>Whether some clause can tell names apart, or once could.</summary>
    public bool HasSeenNames { get; private set; }

    public int IdOf(Term term) => idOf(term);

    /// <summary>The ids of a compiled rule's constants, by register. Parameters are left at 0.</summary>
    public int[] ConstantsOf(CompiledRule rule) =>
        Array.ConvertAll(rule.Operands[..rule.Shape.Constants], operand => operand is Constant constant ? idOf(constant.Term) : TermId.None);

    /// <summary>Puts a clause in force for one more reason. Equal clauses from different rules or axioms run once.</summary>
    public void Add(Shape shape, int[] written, Origin origin, Template? template = null)
    {
        var identity = new Identity(shape, written, shape.HasHead ? null : origin.Rule);
        ref var clause = ref CollectionsMarshal.GetValueRefOrAddDefault(_clauses, identity, out bool exists);
        if (exists)
        {
            clause!.Origins.Add(origin);
        }
        else
        {
            clause = new Clause(shape, written, origin, template) { Constants = Rewritten(written) };
            NoteMentions(clause, _ => true);
            Place(clause, StageOf(clause), queue: true);
        }

        origin.Clauses.Add(clause);
    }

    /// <summary>Withdraws one reason, and returns the clauses that had no other.</summary>
    public List<Clause> Remove(Origin origin)
    {
        List<Clause> removed = [];
        foreach (var clause in origin.Clauses)
        {
            clause.Origins.Remove(origin);
            if (clause.Origins.Count > 0)
                continue;

            Displace(clause);
            _clauses.Remove(new Identity(clause.Shape, clause.Written, clause.Shape.HasHead ? null : clause.Rule));
            removed.Add(clause);
        }

        Revision++;
        if ((_removed += removed.Count) > _clauses.Count)
            ForgetRemoved();
        return removed;
    }

    /// <summary>Rewrites the clauses that mention resources which have been merged. Those whose bodies change are queued.</summary>
    public void Rewrite(Cliques cliques, IEnumerable<int> losers) => Update(cliques, losers, split: false);

    /// <summary>Gives the clauses that mention dissolved cliques their own constants back, and queues them all.</summary>
    public void Restore(Cliques cliques, IEnumerable<int> representatives) => Update(cliques, representatives, split: true);

    public RuleIndex IndexHeads()
    {
        _heads = new RuleIndex();
        foreach (var clause in _clauses.Values)
            IndexHead(clause);
        return _heads;
    }

    public void MoveToStratum(Clause clause, int stratum)
    {
        if (clause.Stage!.Stratum != stratum)
            Place(clause, Stratum(stratum), queue: clause.IsQueued);
    }

    /// <summary>Has the spellings learnt of the literals that a rule compares by value.</summary>
    public void WatchValues(Shape shape, int[] constants)
    {
        foreach (var link in shape.Body.Parts.OfType<ValuePart>())
        {
            if (shape.IsConstant(link.Term))
                Spellings.Learn(constants[link.Term]);
            foreach (var atom in shape.Body.Atoms.Where(atom => atom.Object == link.Term))
                Spellings.Watch(constants[atom.Predicate]);
        }
    }

    private void Update(Cliques cliques, IEnumerable<int> changed, bool split)
    {
        if (options.Equality != Idem.Equality.Rewrite || !options.Tuning.RewriteRules)
            return;

        Cliques = cliques;
        foreach (int term in changed)
        {
            if (!_mentions.Remove(term, out var clauses))
                continue;

            foreach (var clause in clauses.Where(clause => clause.Stage is not null).Distinct())
            {
                int[] before = clause.Constants;
                clause.Constants = Rewritten(clause.Written);
                NoteMentions(clause, register => clause.Constants[register] != before[register] || clause.Constants[register] == term);
                bool bodyChanged = Array.Exists(clause.Triggers, trigger => trigger.Pattern != clause.PatternOf(trigger.Slots));
                var stage = StageOf(clause);
                Place(clause, stage, queue: split || bodyChanged || stage != clause.Stage || clause.IsQueued);
            }
        }
    }

    private int[] Rewritten(int[] written) => Cliques.IsEmpty ? written : Array.ConvertAll(written, Cliques.Representative);

    private void NoteMentions(Clause clause, Func<int, bool> isNew)
    {
        for (int register = 1; register < clause.Constants.Length; register++)
        {
            if (isNew(register))
                (CollectionsMarshal.GetValueRefOrAddDefault(_mentions, clause.Constants[register], out _) ??= new(1)).Add(clause);
        }
    }

    private void ForgetRemoved()
    {
        _mentions.Clear();
        _removed = 0;
        foreach (var clause in _clauses.Values)
            NoteMentions(clause, _ => true);
    }

    private Stage StageOf(Clause clause) => clause switch
    {
        { Template: not null } => Templates,
        { Shape.HasHead: false } => Constraints,
        { Shape.IsMonotone: false } => clause.Stage ?? Stratum(1),
        { Kind: RuleKind.Housekeeping } => Data,
        { Shape.IsTransitive: true } => clause.Kind == RuleKind.BuiltIn ? Hierarchies : Transitive,
        { Head.Predicate: TermId.SameAs } when options.Equality != Idem.Equality.Off => Links,
        _ => clause.Kind == RuleKind.BuiltIn ? Schema : Data,
    };

    private Stage Stratum(int stratum)
    {
        // No stratum has run yet when the strata are arranged, so they are all at the same row.
        while (_strata.Count < stratum)
            _strata.Add(new Stage(_strata.Count + 1) { Cursor = Constraints.Cursor });
        return _strata[stratum - 1];
    }

    private void Place(Clause clause, Stage stage, bool queue)
    {
        bool staysQueued = clause.IsQueued && clause.Stage == stage;
        Displace(clause);
        var shape = clause.Shape;
        (clause.Stage, clause.IsQueued) = (stage, staysQueued);
        clause.LinksHolders = stage == Links && shape.KeyHalves is not null;
        clause.Triggers =
        [
            .. shape.Body.Atoms.Select((atom, index) => new Trigger(clause, index, atom, clause.LinksHolders ? shape.FromHolder(index) : shape.From(index))),
            .. shape.Watches.Select(watch => new Trigger(clause, -1, watch.Atom, watch.Plan)),
        ];
        foreach (var trigger in clause.Triggers)
        {
            (trigger.Atom < 0 ? stage.Watches : stage.Atoms).Add(trigger);
            HasReadSameAs |= trigger.Pattern.Predicate is TermId.SameAs or TermId.None && clause.Kind != RuleKind.Housekeeping;
        }

        stage.Clauses.Add(clause);
        IndexHead(clause);
        WatchValues(shape, clause.Constants);
        HasSeenNames |= shape.SeesNames;
        Revision++;
        if (queue)
            stage.Queue(clause);
    }

    private void Displace(Clause clause)
    {
        if (clause.Stage is not { } stage)
            return;

        foreach (var trigger in clause.Triggers)
            (trigger.Atom < 0 ? stage.Watches : stage.Atoms).Remove(trigger);
        if (clause.HeadTrigger is { } head)
            _heads!.Remove(head);
        stage.Clauses.Remove(clause);
        (clause.Stage, clause.HeadTrigger) = (null, null);
    }

    private void IndexHead(Clause clause)
    {
        if (_heads is not null && clause.Shape.HasHead)
            _heads.Add(clause.HeadTrigger = new Trigger(clause, -1, clause.Shape.Head, plan: null));
    }

    // Constraints and templates are kept apart by their rule, since a match means something else for each.
    private readonly record struct Identity(Shape Shape, int[] Written, Rules.Rule? Rule)
    {
        public bool Equals(Identity other) => Shape == other.Shape && ReferenceEquals(Rule, other.Rule) && IdsComparer.Instance.Equals(Written, other.Written);

        public override int GetHashCode() => HashCode.Combine(Shape, IdsComparer.Instance.GetHashCode(Written));
    }
}
