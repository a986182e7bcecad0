using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>Guesses how many compact rows a pattern gives for each row that reaches it, from the statistics of one closure.</summary>
internal sealed class Estimates(Closure closure, PatternAnalysis analysis)
{
    /// <summary>The share of rows that pass a test of which nothing is known.</summary>
    public const double Check = 0.5;

    /// <summary>A list parameter is taken to be short: if it is not, looking up each of its terms is still linear.</summary>
    public const double ListLength = 2;

    private const double PathReach = 8;
    private const double PageLength = 10;
    private const double FactsPerTerm = 8;

    // Below this depth a pattern is taken to be small, so a long chain stays in its written order.
    private const int MaxDepth = 12;

    private static readonly Variable AnyPredicate = new(".any");

    private readonly Dictionary<Term, int> _ids = [];

    public double Rows(Pattern pattern, Scope scope, Func<Variable, bool> isBound) =>
        Rows(pattern, new Situation(scope.Source is not ViewSource, isBound), depth: 0);

    /// <summary>Whether a bound variable reaches an index, so that running the pattern for each row beats running it once.</summary>
    public bool IsDriven(Pattern pattern, Func<Variable, bool> isBound, int depth = 0) => depth == MaxDepth || pattern switch
    {
        Join join => join.Parts.Any(part => IsDriven(part, isBound, depth + 1)),
        Union => true,
        Project project => IsDriven(project.Input, variable => project.Variables.Contains(variable) && isBound(variable), depth + 1),
        InGraph { Name: Variable name } when isBound(name) => true,
        Group or OrderBy or Distinct or Slice => false,
        _ when PatternAnalysis.FirstInput(pattern) is { } input => IsDriven(input, isBound, depth + 1),
        _ => analysis.Of(pattern).Possible.Any(isBound),
    };

    private double Rows(Pattern pattern, Situation situation, int depth) => depth == MaxDepth ? Check : pattern switch
    {
        TriplePattern triple => Rows(triple, situation),
        PathPattern path => Rows(path, situation),
        Join join => join.Parts.IsEmpty ? 1 : join.Parts.Min(part => Rows(part, situation, depth + 1)),
        Union union => union.Branches.Sum(branch => Rows(branch, situation, depth + 1)),
        Values values => values.Variables.Any(situation.IsBound) ? Check : values.Rows.Length,
        ListParameter list => situation.IsBound(list.Target) ? Check : ListLength,
        InGraph graph => Rows(graph.Input, situation with { InNamedGraphs = true }, depth + 1),
        Filter filter => Check * Rows(filter.Input, situation, depth + 1),
        Group { Keys: [] } => 1,
        Group or OrderBy or Distinct or Slice when analysis.Of(pattern).Possible.Any(situation.IsBound) => 1,
        Slice { Limit: not null } slice => Math.Min(PageLength, Rows(slice.Input, situation, depth + 1)),
        _ => PatternAnalysis.FirstInput(pattern) is { } input ? Rows(input, situation, depth + 1) : 1,
    };

    /// <summary>A walk that starts wide is taken to go on so, as it does down a hierarchy.</summary>
    private double Rows(PathPattern pattern, Situation situation)
    {
        var (subject, path, @object) = pattern;
        bool repeats = false;
        while (path is RepeatedPath or InversePath)
        {
            if (path is InversePath inverse)
                (subject, path, @object) = (@object, inverse.Path, subject);
            else
                (path, repeats) = (((RepeatedPath)path).Path, true);
        }

        Operand predicate = path is LinkPath link ? new Constant(link.Predicate) : AnyPredicate;
        double firstStep = Rows(new TriplePattern(subject, predicate, @object), situation);
        return !repeats ? firstStep : (situation.Knows(subject), situation.Knows(@object)) switch
        {
            (true, true) => Check,
            (false, false) => (PathReach * firstStep) + (pattern.Path is RepeatedPath { AllowsZero: true } ? FactsOf(situation).Limit : 0),
            _ => 1 + (firstStep * Math.Max(firstStep, PathReach)),
        };
    }

    private double Rows(TriplePattern triple, Situation situation)
    {
        var facts = FactsOf(situation);
        int subject = IdOf(triple.Subject, situation);
        int predicate = IdOf(triple.Predicate, situation);
        int @object = IdOf(triple.Object, situation);
        if ((subject | predicate | @object) < 0)
            return 0;

        // ≈1 holds without being stored.
        bool reflexive = predicate == Terms.TermId.SameAs && closure.ImpliesReflexivity;
        double implied = !reflexive ? 0 : (subject | @object) == 0 ? closure.Terms.Limit : 1;
        double matches = facts.Estimate(subject, predicate, @object) + implied;
        bool bySubject = subject == 0 && situation.Knows(triple.Subject);
        bool byObject = @object == 0 && situation.Knows(triple.Object);
        if (predicate == 0 && situation.Knows(triple.Predicate))
            matches /= FactsPerTerm;
        if (!bySubject && !byObject)
            return matches;
        if (subject != 0 || @object != 0)
            return Math.Min(matches, Check);
        if (bySubject && byObject)
            return Math.Min(matches, Check * Check);

        var (perSubject, perObject) = predicate == 0 ? (FactsPerTerm, FactsPerTerm) : facts.Fanout(predicate);
        return Math.Min(matches, Math.Max(1, bySubject ? perSubject : perObject));
    }

    private FactView FactsOf(Situation situation) => situation.InNamedGraphs ? closure.NamedGraphs.Triples : closure.Facts;

    /// <summary>The id under which a constant is stored, -1 if there is none, or 0 for what is no constant.</summary>
    private int IdOf(Operand operand, Situation situation)
    {
        if (operand is not Constant { Term: var term })
            return 0;
        if (!_ids.TryGetValue(term, out int id))
            _ids[term] = id = closure.Terms.Find(term);
        return id == 0 ? -1 : situation.InNamedGraphs ? id : closure.Expansion.Representative(id);
    }

    private sealed record Situation(bool InNamedGraphs, Func<Variable, bool> IsBound)
    {
        public bool Knows(Operand operand) => operand is not Variable variable || IsBound(variable);
    }
}
