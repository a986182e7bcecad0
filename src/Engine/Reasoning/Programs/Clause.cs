using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>Where a rule came from.</summary>
internal enum RuleKind
{
    User,

    /// <summary>A rule of RDFS or OWL 2 RL that runs as it is written.</summary>
    BuiltIn,

    /// <summary>A built-in rule with the terms of an axiom filled in.</summary>
    Specialised,

    /// <summary>An equality axiom, or an RDFS rule that applies to every fact. Stratification does not count these.</summary>
    Housekeeping,
}

/// <summary>
/// One reason why a clause is in force: a rule and, if it was specialised, the stored facts that it was specialised against.
/// </summary>
internal sealed class Origin(Rule rule, RuleKind kind, Fact[] axioms)
{
    public Rule Rule => rule;

    public RuleKind Kind => kind;

    public Fact[] Axioms => axioms;

    /// <summary>The clauses that it keeps in force.</summary>
    public List<Clause> Clauses { get; } = new(1);
}

/// <summary>A rule as it runs: a shape, and the representatives of its constants. It changes only between rounds.</summary>
internal sealed class Clause(Shape shape, int[] written, Origin origin, Template? template = null)
{
    public Shape Shape => shape;

    /// <summary>The constants before rewriting, by register. A split goes back to these.</summary>
    public int[] Written { get; } = written;

    public int[] Constants { get; private set; } = written;

    /// <summary>Never empty while the clause is in force.</summary>
    public List<Origin> Origins { get; } = [origin];

    public Rule Rule { get; } = origin.Rule;

    public RuleKind Kind { get; } = origin.Kind;

    /// <summary>If the clause only finds the axioms of a built-in rule, that rule.</summary>
    public Template? Template => template;

    /// <summary>The stage that runs it; null once it is removed.</summary>
    public Stage? Stage { get; set; }

    public int PlaceInStage { get; set; }

    /// <summary>The stage in which it waits to be applied to the old facts, if it does.</summary>
    public Stage? QueuedIn { get; set; }

    /// <summary>Whether it is a key-like rule that links each holder to one other.</summary>
    public bool LinksHolders { get; private set; }

    /// <summary>Its entries for the indexes of its stage.</summary>
    public Trigger[] Triggers { get; private set; } = [];

    public Trigger? HeadTrigger { get; set; }

    public Fact Head => PatternOf(shape.Head);

    /// <summary>Whether its head can make two resources one, even where a match reads ⟨r, sameAs, r⟩ after rewriting.</summary>
    public bool CanLink => shape.Head.Subject != shape.Head.Object && Head.Predicate is TermId.SameAs or TermId.None;

    /// <summary>
    /// Whether the clause leaves a head out. Every holder of a key shares it with itself, which is not a link:
    /// the built-in rules never say so, and a user's need not where ≈1 does.
    /// </summary>
    public bool Omits(Fact head, RuleProgram program) =>
        head.Predicate == TermId.SameAs && head.Subject == head.Object && Kind switch
        {
            RuleKind.User => LinksHolders && program.Options.ReflexiveSameAs && !program.Terms.IsLiteral(head.Subject),
            _ => Kind == RuleKind.BuiltIn || shape.KeyHalves is not null,
        };

    /// <summary>What it would be under other representatives. It changes nothing, so any worker may ask.</summary>
    public Form FormUnder(Cliques cliques, Idem.Equality equality)
    {
        int[] constants = cliques.IsEmpty ? Written : Array.ConvertAll(Written, cliques.Representative);
        bool linksHolders =
            shape.KeyHalves is not null && shape.Head.Fill(constants).Predicate == TermId.SameAs && equality != Idem.Equality.Off;
        var (atoms, watches) = (shape.Body.Atoms, shape.Watches);
        var triggers = new Trigger[atoms.Length + watches.Length];
        bool changed = false;
        for (int at = 0; at < triggers.Length; at++)
        {
            triggers[at] = at < atoms.Length
                ? new Trigger(this, constants, at, atoms[at], linksHolders ? shape.FromHolder(at) : shape.From(at))
                : new Trigger(this, constants, -1, watches[at - atoms.Length].Atom, watches[at - atoms.Length].Plan);
            changed |= at >= Triggers.Length || Triggers[at].Pattern != triggers[at].Pattern;
        }

        return new Form(constants, linksHolders, triggers, changed);
    }

    /// <summary>Rewrites it. It must be in no index meanwhile.</summary>
    public void Take(Form form) => (Constants, LinksHolders, Triggers, _) = form;

    /// <summary>An atom with the clause's constants, and wildcards for its variables.</summary>
    public Fact PatternOf(Slots atom) => atom.Fill(Constants);

    internal readonly record struct Form(int[] Constants, bool LinksHolders, Trigger[] Triggers, bool ChangesBody);
}
