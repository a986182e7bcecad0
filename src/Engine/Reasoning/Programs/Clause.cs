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

/// <summary>One reason why a clause is in force: a rule and, if it was specialised, the stored facts that it was specialised against.</summary>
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

    /// <summary>Takes the representatives of its constants. True if that changes its body. It must be in no index meanwhile.</summary>
    public bool Rewrite(Cliques cliques, Idem.Equality equality)
    {
        Constants = cliques.IsEmpty ? Written : Array.ConvertAll(Written, cliques.Representative);
        LinksHolders = shape.KeyHalves is not null && Head.Predicate == TermId.SameAs && equality != Idem.Equality.Off;
        var (before, atoms, watches) = (Triggers, shape.Body.Atoms, shape.Watches);
        Triggers = new Trigger[atoms.Length + watches.Length];
        bool changed = false;
        for (int at = 0; at < Triggers.Length; at++)
        {
            Triggers[at] = at < atoms.Length
                ? new Trigger(this, at, atoms[at], LinksHolders ? shape.FromHolder(at) : shape.From(at))
                : new Trigger(this, -1, watches[at - atoms.Length].Atom, watches[at - atoms.Length].Plan);
            changed |= at >= before.Length || before[at].Pattern != Triggers[at].Pattern;
        }

        return changed;
    }

    /// <summary>An atom with the clause's constants, and wildcards for its variables.</summary>
    public Fact PatternOf(Slots atom) => new(TermIn(atom.Subject), TermIn(atom.Predicate), TermIn(atom.Object));

    private int TermIn(int register) => register < Constants.Length ? Constants[register] : TermId.None;
}
