using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Rules;

/// <summary>Reads the SWRL rules that are asserted as triples, in the RDF syntax of the W3C submission.</summary>
internal static class SwrlRules
{
    public const string Namespace = "http://www.w3.org/2003/11/swrl#";

    /// <summary>The most members of an <c>owl:AllDifferent</c> whose pairs are spelt out.</summary>
    public const int MaxAllDifferent = 1_000;

    private const string Enabled = "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled";

    /// <summary>The rules that can be run. Each of the others is reported, by name, through <paramref name="warn"/>.</summary>
    public static IReadOnlyList<Rule> Read(FactView facts, TermDictionary terms, Action<string> warn)
    {
        var graph = new AssertedGraph(facts, terms);
        var rules = new List<Rule>();
        foreach (var node in graph.InstancesOf(Namespace + "Imp"))
        {
            if (graph.Objects(node, Enabled).Contains(Literals.False))
                continue;

            string name = NameOf(node, graph);
            try
            {
                rules.Add(new SwrlTranslator(graph).Translate(node, name));
            }
            catch (FormatException unusable)
            {
                warn($"The SWRL rule {name} is not run. {unusable.Message}");
            }
        }

        if (rules.SelectMany(rule => rule.Body.OfType<Atom>()).Any(atom => atom.Predicate == new Constant(Owl.DifferentFrom)))
            rules.AddRange(DifferenceRules(graph, warn));
        return rules;
    }

    /// <summary>Its label or its IRI; failing those, what it concludes.</summary>
    private static string NameOf(Term rule, AssertedGraph graph)
    {
        if (graph.Objects(rule, Rdfs.Label.Value).Where(label => label.Value.Length > 0).Min(TermOrder.Instance) is { } label)
            return TermText.EscapeString(label.Value);
        if (rule is Iri)
            return rule.ToString();

        var conclusion = graph.Objects(rule, Namespace + "head")
            .SelectMany(list => graph.Objects(list, Rdf.First.Value))
            .SelectMany(atom => graph.Objects(atom, Namespace + "classPredicate", Namespace + "propertyPredicate"))
            .OfType<Iri>()
            .FirstOrDefault();
        return conclusion is null ? rule.ToString() : $"for {conclusion}";
    }

    /// <summary>
    /// SWRL's differentFrom holds both ways round, and between the members of an <c>owl:AllDifferent</c>.
    /// OWL 2 RL derives neither, so rules that ask for it bring these with them.
    /// </summary>
    private static IEnumerable<Rule> DifferenceRules(AssertedGraph graph, Action<string> warn)
    {
        var (x, y, differs) = (new Variable("x"), new Variable("y"), new Constant(Owl.DifferentFrom));
        yield return new Rule("swrl-different-symmetric", [new Atom(y, differs, x)], [new Atom(x, differs, y)]);

        var lists = graph.InstancesOf(Owl.Namespace + "AllDifferent")
            .SelectMany(node => graph.Objects(node, Owl.Namespace + "distinctMembers", Owl.Namespace + "members"));
        foreach (var list in lists)
        {
            var members = graph.Members(list)?.ConvertAll(member => new Constant(member)) ?? [];
            if (members.Count > MaxAllDifferent)
            {
                warn($"SWRL rules do not see an owl:AllDifferent of {members.Count} members; the most is {MaxAllDifferent}.");
            }
            else if (members.Count > 1)
            {
                var pairs = members.SelectMany((_, index) => members.Skip(index + 1), (first, second) => new Atom(first, differs, second));
                yield return new Rule("swrl-all-different", [.. pairs], []);
            }
        }
    }
}
