using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Maintenance;

/// <summary>
/// Puts each rule with negation or aggregation above all that can feed what it negates or aggregates.
/// One clause feeds another if its head and an atom of the other share a fact, after rewriting and specialising.
/// </summary>
internal sealed class Stratifier(RuleProgram program)
{
    private long _revision = -1;

    // Under the axioms no constant is rewritten, so a head is tried under each of its names.
    private Cliques _aliases = Cliques.None;

    /// <exception cref="WriteRefusedException">There is no such order.</exception>
    public void Arrange(Cliques cliques)
    {
        var aliases = program.Options.Equality == Idem.Equality.Axioms ? cliques : Cliques.None;
        if (program.Strata.Count == 0 || (_revision == program.Revision && _aliases == aliases))
            return;

        _aliases = aliases;
        var sources =
            program.Strata.SelectMany(stage => stage.Clauses).OrderBy(clause => clause.Rule.Name, StringComparer.Ordinal).ToList();
        if (PathFrom(sources, clause => Forbidden(clause) is not null) is { } path)
            throw Refusal(Forbidden(path[^1])!, path);

        var strata = sources.ToDictionary(clause => clause, _ => 1);
        for (var pending = new Queue<Clause>(sources); pending.TryDequeue(out var clause);)
        {
            foreach (var trigger in Fed(clause))
            {
                int stratum = strata[clause] + (trigger.Atom < 0 ? 1 : 0);
                if (stratum > sources.Count)
                    throw Refusal("that same negation or aggregation", sources.Select(CycleThrough).OfType<List<Clause>>().First());
                if (stratum > strata.GetValueOrDefault(trigger.Clause))
                {
                    strata[trigger.Clause] = stratum;
                    pending.Enqueue(trigger.Clause);
                }
            }
        }

        foreach (var clause in sources.Where(clause => clause.Stage!.Stratum != strata[clause]))
            program.MoveToStratum(clause, strata[clause]);
        _revision = program.Revision;
    }

    private IEnumerable<Fact> HeadsOf(Clause clause) =>
        from subject in _aliases.Members(clause.Head.Subject)
        from predicate in _aliases.Members(clause.Head.Predicate)
        from @object in _aliases.Members(clause.Head.Object)
        select new Fact(subject, predicate, @object);

    private IEnumerable<Trigger> Fed(Clause clause) =>
        from head in HeadsOf(clause)
        from stage in program.Deriving
        from trigger in stage.Atoms.Unifying(head).Concat(stage.Watches.Unifying(head))
        where !IsHousekeeping(trigger.Clause)
        select trigger;

    // RDFS makes every term a resource and every type a class. Counting that would leave no negation stratifiable.
    private bool IsHousekeeping(Clause clause) =>
        clause.Kind == RuleKind.Housekeeping
        || (program.Options.Reasoning == Idem.Reasoning.Rdfs
            && clause is { Kind: RuleKind.Specialised, Triggers: [var body] } && Is(clause.Head.Predicate, Rdf.Type)
            && (Is(clause.Head.Object, Rdfs.Resource)
                || (Is(clause.Head.Object, Rdfs.Class) && Is(body.Pattern.Predicate, Rdf.Type) && body.Pattern.Object == TermId.None)));

    private bool Is(int term, Iri name) =>
        _aliases.Representative(term) == _aliases.Representative(program.Cliques.Representative(program.IdOf(name)));

    /// <summary>What a clause derives that may not depend on negation or aggregation, if anything.</summary>
    private string? Forbidden(Clause clause) =>
        program.Options.Equality != Idem.Equality.Off && HeadsOf(clause).Any(head => head.Predicate is TermId.SameAs or TermId.None)
            ? "owl:sameAs"
        : HeadsOf(clause).Any(head => program.Templates.Atoms.Unifying(head).Any())
            || Fed(clause).Any(next => next.Clause.Kind == RuleKind.BuiltIn) ? "schema vocabulary"
        : null;

    private List<Clause>? CycleThrough(Clause source) =>
        PathFrom([source], clause => Fed(clause).Any(next => next.Clause == source && next.Atom < 0)) is { } path
            ? [.. path, source]
            : null;

    /// <summary>A shortest chain of clauses, each feeding the next, from a source to one that meets a condition.</summary>
    private List<Clause>? PathFrom(List<Clause> sources, Func<Clause, bool> isEnd)
    {
        var previous = sources.ToDictionary(clause => clause, Clause? (_) => null);
        for (var pending = new Queue<Clause>(sources); pending.TryDequeue(out var clause);)
        {
            if (isEnd(clause))
            {
                List<Clause> path = [];
                for (var step = clause; step is not null; step = previous[step])
                    path.Insert(0, step);
                return path;
            }

            foreach (var trigger in Fed(clause).Where(trigger => previous.TryAdd(trigger.Clause, clause)))
                pending.Enqueue(trigger.Clause);
        }

        return null;
    }

    private WriteRefusedException Refusal(string fed, List<Clause> path)
    {
        var steps = path.Select(clause =>
            $"{clause.Rule.Name} derives [{Show(clause.Head.Subject)}, {Show(clause.Head.Predicate)}, {Show(clause.Head.Object)}]");
        return new WriteRefusedException(
            $"{path[0].Rule.Citation}: the rules cannot be stratified, "
            + $"because the results of this rule's negation or aggregation can feed {fed}. "
            + $"The {(path.Count > 1 && path[0] == path[^1] ? "cycle" : "chain")} is: {string.Join(" -> ", steps)}");

        string Show(int term) => term == TermId.None ? "?" : program.Terms[term].ToString();
    }
}
