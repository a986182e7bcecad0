using Idem.Engine.Expressions;
using Idem.Engine.Rules;
using Idem.Engine.Terms;
using Idem.Engine.Tests.Reasoning;
using static Idem.Engine.Tests.Reasoning.NaiveReasoner;
using Row = System.Collections.Immutable.ImmutableDictionary<Idem.Engine.Expressions.Variable, Idem.Term>;

namespace Idem.Engine.Tests.Explanation;

/// <summary>
/// Runs one rule on the premises of one step, giving the predicates of the built-in rules the meaning that owl-rl.dlog states.
/// </summary>
internal sealed class RuleChecker(Triple[] premises, KnowledgeGraphOptions options, Lazy<NaiveReasoner> closure)
{
    private const string Magic = "urn:idem:";

    private readonly ILookup<(Term, Term), Triple> _bySubject = premises.ToLookup(triple => (triple.Subject, triple.Predicate));
    private readonly HashSet<Triple> _all = [.. premises];

    /// <summary>Whether the rule gives a fact or, for null, a contradiction.</summary>
    public bool Derives(Rule rule, Triple? fact)
    {
        Premise[] body = [.. rule.Body.OrderBy(premise => premise is not Atom)];
        return fact is { } triple
            ? rule.Heads.Any(head => Match(Row.Empty, head, triple) is { } row && Holds(body, row))
            : rule.Heads.IsEmpty && Holds(body, Row.Empty);
    }

    private static Row? Match(Row row, Atom atom, Triple triple) =>
        Unify(Unify(Unify(row, atom.Subject, triple.Subject), atom.Predicate, triple.Predicate), atom.Object, triple.Object);

    private static string? MagicOf(Premise premise) =>
        premise is Atom { Predicate: Constant { Term.Value: var name } } && name.StartsWith(Magic, StringComparison.Ordinal)
            ? name[Magic.Length..]
            : null;

    private static bool Passes(string test, Term first, Term second) => (test, first, second) switch
    {
        ("within", Literal value, Iri type) => Datatypes.IsSupported(type) && Datatypes.Contains(type, value),
        ("outside", Literal value, Iri type) =>
            Datatypes.IsSupported(type) && (Datatypes.IsIllTyped(value) || !Datatypes.Contains(type, value)),
        ("differentValues", Literal left, Literal right) => Datatypes.Canonical(left) != Datatypes.Canonical(right),
        ("isMembership", Iri name, _) => name.Value.StartsWith(Rdf.Namespace + "_", StringComparison.Ordinal),
        _ => false,
    };

    private bool Holds(Premise[] body, Row row) => Matches(body, row).Any();

    private IEnumerable<Row> Matches(Premise[] body, Row row) => body switch
    {
        [] => [row],
        [Atom list, .. var rest] when MagicOf(list) is not (null or "value") =>
            MatchList(list, MembersOf(ValueOf(list.Subject, row)), rest, row),
        [var first, .. var rest] => Extend(row, first).OfType<Row>().SelectMany(next => Matches(rest, next)),
    };

    private IEnumerable<Row?> Extend(Row row, Premise premise) => premise switch
    {
        Atom link when MagicOf(link) == "value" && ValueOf(link.Subject, row) is var term =>
            [Unify(row, link.Object, term is Literal literal ? Datatypes.Canonical(literal) : term)],
        Atom atom => Candidates(ValueOf(atom.Subject, row), ValueOf(atom.Predicate, row), ValueOf(atom.Object, row))
            .Select(triple => Match(row, atom, triple)),
        Condition { Test: NamedCall { Function.Value: var test, Arguments: [Operand first, Operand second] } }
            when test.StartsWith(Magic, StringComparison.Ordinal) =>
            [Passes(test[Magic.Length..], ValueOf(first, row)!, ValueOf(second, row)!) ? row : null],
        Negation or Aggregation => closure.Value.Extend(row, premise),
        _ => new NaiveReasoner(options).Extend(row, premise),
    };

    private IEnumerable<Triple> Candidates(Term? subject, Term? predicate, Term? @object) =>
        subject is null || predicate is null ? premises
        : @object is null ? _bySubject[(subject, predicate)]
        : _all.TryGetValue(new Triple(subject, predicate, @object), out var triple) ? [triple] : [];

    private IEnumerable<Row> MatchList(Atom list, IEnumerable<Term[]> readings, Premise[] rest, Row row) => readings.SelectMany(members =>
        MagicOf(list) switch
        {
            "member" when rest is [Atom later, .. var others] && MagicOf(later) == "laterMember" =>
                from one in members.Index()
                where premises.Any(
                    premise => premise.Predicate == one.Item || (premise.Object == one.Item && premise.Predicate == Rdf.Type))
                from other in members.Skip(one.Index + 1)
                from match in Matches(others, row.Add((Variable)list.Object, one.Item).Add((Variable)later.Object, other))
                select match,
            "member" => members.Select(member => Unify(row, list.Object, member)).OfType<Row>().SelectMany(next => Matches(rest, next)),
            "repeatedMember" => members.Distinct().Count() < members.Length ? Matches(rest, row) : [],
            "chain" => IsChain((Atom)rest[0], members, row) ? [row] : [],
            _ => MatchEvery((Variable)list.Object, members, rest, row),
        });

    private IEnumerable<Row> MatchEvery(Variable member, Term[] members, Premise[] body, Row row)
    {
        var repeated = Array.FindAll(body, premise => premise.SharedVariables().Contains(member) || MagicOf(premise) == "value");
        return Matches([.. body.Except(repeated)], row).Where(next => members.All(each => Holds(repeated, next.Add(member, each))));
    }

    private bool IsChain(Atom ends, Term[] steps, Row row) =>
        steps.Aggregate(
            new[] { ValueOf(ends.Subject, row)! }, (reached, step) => [.. reached.SelectMany(at => ObjectsOf(at, step)).Distinct()])
            .Contains(ValueOf(ends.Object, row)!);

    private IEnumerable<Term> ObjectsOf(Term subject, Term predicate) => _bySubject[(subject, predicate)].Select(triple => triple.Object);

    /// <summary>The members of a list that the premises spell out to its end. They hold one reading of it, or none.</summary>
    private IEnumerable<Term[]> MembersOf(Term? cell)
    {
        List<Term> members = [];
        while (cell is not null && (cell != Rdf.Nil || members.Count == 0) && members.Count < premises.Length)
        {
            if (ObjectsOf(cell, Rdf.First).FirstOrDefault() is not { } member)
                return [];

            members.Add(member);
            cell = ObjectsOf(cell, Rdf.Rest).FirstOrDefault();
        }

        return cell == Rdf.Nil ? [[.. members]] : [];
    }
}
