using System.Runtime.InteropServices;
using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// The paper's program P′: every clause in force, rewritten to representatives and sorted into stages.
/// It changes only while all workers are idle.
/// </summary>
internal sealed class RuleProgram(TermDictionary terms, Func<Term, int> idOf, KnowledgeGraphOptions options)
{
    private const int ClausesPerTask = 128;

    private readonly Dictionary<Identity, Clause> _specialised = [];
    private readonly List<Stage> _strata = [];
    private readonly Mentions _mentions = new();
    private RuleIndex? _heads;

    public TermDictionary Terms => terms;

    public KnowledgeGraphOptions Options => options;

    public Spellings Spellings { get; } = new(terms, idOf);

    /// <summary>The cliques that the constants have been rewritten by.</summary>
    public Cliques Cliques { get; private set; } = Cliques.None;

    /// <summary>Built-in rules from axioms to axioms.</summary>
    public Stage Schema { get; } = new();

    /// <summary>The transitive ones among those.</summary>
    public Stage Hierarchies { get; } = new();

    /// <summary>And those that pass domains and ranges along the hierarchies.</summary>
    public Stage Inheritance { get; } = new();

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
    public Stage[] Deriving => [Schema, Hierarchies, Inheritance, Links, Data, Transitive, .. _strata];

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

    /// <summary>Makes a clause ready to be added. Any number of threads may, while the cliques do not change.</summary>
    public Clause Prepare(Shape shape, int[] written, Origin origin, Template? template = null)
    {
        var clause = new Clause(shape, written, origin, template);
        clause.Take(clause.FormUnder(Cliques, options.Equality));
        origin.Clauses.Add(clause);
        return clause;
    }

    /// <summary>Puts a clause in force, and queues it.</summary>
    public void Add(Clause clause)
    {
        _mentions.Add(clause);
        Place(clause, StageOf(clause), queue: true);
    }

    /// <summary>Puts a specialised clause in force for one more reason. Equal clauses from different axioms run once.</summary>
    public void AddSpecialised(Shape shape, int[] written, Origin origin)
    {
        ref var clause = ref CollectionsMarshal.GetValueRefOrAddDefault(_specialised, Identity.Of(shape, written, origin), out bool exists);
        if (!exists)
        {
            Add(clause = Prepare(shape, written, origin));
            return;
        }

        clause!.Origins.Add(origin);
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
            if (origin.Kind == RuleKind.Specialised)
                _specialised.Remove(Identity.Of(clause.Shape, clause.Written, origin));
            removed.Add(clause);
        }

        Revision++;
        return removed;
    }

    /// <summary>Rewrites the clauses that mention resources which have been merged. Those whose bodies change are queued.</summary>
    public void Rewrite(Cliques cliques, IEnumerable<int> losers, Workers? workers = null) =>
        Update(cliques, losers, split: false, workers);

    /// <summary>Gives the clauses that mention dissolved cliques their own constants back, and queues them all.</summary>
    public void Restore(Cliques cliques, IEnumerable<int> representatives) => Update(cliques, representatives, split: true, workers: null);

    public RuleIndex IndexHeads()
    {
        _heads = new RuleIndex();
        foreach (var clause in Deriving.SelectMany(stage => stage.Clauses))
            IndexHead(clause);
        return _heads;
    }

    public void MoveToStratum(Clause clause, int stratum)
    {
        Displace(clause);
        Place(clause, Stratum(stratum), queue: false);
    }

    /// <summary>Has the spellings learnt of the literals that a rule compares by value.</summary>
    public void WatchValues(Shape shape, int[] constants)
    {
        foreach (var part in shape.Body.Parts)
        {
            if (part is not ValuePart { Term: var term })
                continue;
            if (shape.IsConstant(term))
                Spellings.Learn(constants[term]);
            foreach (var atom in shape.Body.Atoms.Where(atom => atom.Object == term))
                Spellings.Watch(constants[atom.Predicate]);
        }
    }

    private void Update(Cliques cliques, IEnumerable<int> changed, bool split, Workers? workers)
    {
        if (options.Equality != Idem.Equality.Rewrite || !options.Tuning.RewriteRules || cliques == Cliques)
            return;

        workers ??= Workers.Alone;
        if (!_mentions.IsBuilt)
            _mentions.Build([.. Stages.SelectMany(stage => stage.Clauses)], workers);

        Cliques = cliques;
        var clauses = _mentions.Take(changed);
        var forms = new Clause.Form[clauses.Length];
        workers.ForEachRange(clauses.Length, ClausesPerTask, (_, first, end) =>
        {
            for (int at = first; at < end; at++)
                forms[at] = clauses[at].FormUnder(cliques, options.Equality);
        });
        foreach (var (clause, form) in clauses.Zip(forms))
        {
            var before = clause.Stage!;
            Displace(clause);
            clause.Take(form);
            var stage = before.Stratum > 0 ? before : StageOf(clause);
            _mentions.Add(clause);
            Place(clause, stage, queue: split || form.ChangesBody || stage != before);
        }
    }

    private Stage StageOf(Clause clause) => clause switch
    {
        { Template: not null } => Templates,
        { Shape.HasHead: false } => Constraints,
        { Shape.IsMonotone: false } => Stratum(1),
        { Kind: RuleKind.Housekeeping } => Data,
        { Shape.IsTransitive: true } => clause.Kind == RuleKind.BuiltIn ? Hierarchies : Transitive,
        { Head.Predicate: TermId.SameAs } when options.Equality != Idem.Equality.Off => Links,
        { Kind: RuleKind.BuiltIn, Rule.Name: "scm-dom1" or "scm-dom2" or "scm-rng1" or "scm-rng2" } => Inheritance,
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
        stage.Add(clause);
        if (queue || clause.QueuedIn is not null)
            stage.Queue(clause);

        IndexHead(clause);
        WatchValues(clause.Shape, clause.Constants);
        foreach (var trigger in clause.Triggers)
            HasReadSameAs |= trigger.Pattern.Predicate is TermId.SameAs or TermId.None && clause.Kind != RuleKind.Housekeeping;
        HasSeenNames |= clause.Shape.SeesNames;
        Revision++;
    }

    private void Displace(Clause clause)
    {
        clause.Stage!.Remove(clause);
        if (clause.HeadTrigger is { } head)
            _heads!.Remove(head);
        clause.HeadTrigger = null;
    }

    private void IndexHead(Clause clause)
    {
        if (_heads is not null && clause.Shape.HasHead)
            _heads.Add(clause.HeadTrigger = new Trigger(clause, clause.Constants, -1, clause.Shape.Head, plan: null));
    }

    private readonly record struct Identity(Shape Shape, int[] Written, Rules.Rule? Rule)
    {
        // Constraints are kept apart by their rule, since a violation is reported under its name.
        public static Identity Of(Shape shape, int[] written, Origin origin) => new(shape, written, shape.HasHead ? null : origin.Rule);

        public bool Equals(Identity other) =>
            Shape == other.Shape && ReferenceEquals(Rule, other.Rule) && IdsComparer.Instance.Equals(Written, other.Written);

        public override int GetHashCode() => HashCode.Combine(Shape, IdsComparer.Instance.GetHashCode(Written));
    }
}
