namespace Idem.Engine.Tests.Reasoning;

/// <summary>What a <see cref="RandomWorld"/> draws besides plain facts, links and positive rules.</summary>
public enum Flavour
{
    Plain,

    /// <summary>Merged properties and classes, aliases of owl:sameAs and rdf:type, and variables as predicates.</summary>
    MergedVocabulary,
    Builtins,

    /// <summary>Builtins, negation and aggregation, in up to three strata.</summary>
    Strata,
    Owl,

    /// <summary>Dense class and property hierarchies under OWL 2 RL, with domains, ranges and merges in them.</summary>
    Hierarchies,
}

/// <summary>
/// Draws triples and rules over a vocabulary so small that they meet often. A letter in a form stands for a random term of its kind.
/// </summary>
internal sealed class RandomWorld(int seed, Flavour flavour)
{
    /// <summary>Mentions the heads of the strata, so that ≈1 holds of them whatever is derived.</summary>
    public const string Fixture = ":g1 :declared :g2 . :g3 :declared rdf:type";

    private static readonly string[] Facts = ["E P E", "E P E", "E P E", "E P E", "E a C", "E a C", "E :n N", "E P N", "E owl:sameAs E"];

    private static readonly string[] VocabularyFacts =
    [
        "P owl:sameAs P", "C owl:sameAs C", ":same owl:sameAs owl:sameAs", "E :same E", "E :same E", ":is owl:sameAs rdf:type", "E :is C",
        "E owl:sameAs N", "E owl:sameAs P",
    ];

    private static readonly string[] Axioms =
    [
        "C rdfs:subClassOf C", "C rdfs:subClassOf C", "C owl:equivalentClass C",
        "P rdfs:subPropertyOf P", "P owl:equivalentProperty P", "P owl:inverseOf P",
        "P rdfs:domain C", "P rdfs:range C", "P a owl:FunctionalProperty", "P a owl:InverseFunctionalProperty", "P a owl:SymmetricProperty",
        "P a owl:TransitiveProperty", "C a owl:Class", "P a owl:ObjectProperty",
        "C owl:sameAs C", "P owl:sameAs P", ":sub owl:sameAs rdfs:subClassOf", "C :sub C",
        ":sub rdfs:subPropertyOf rdfs:subClassOf", "P rdfs:subPropertyOf owl:sameAs", ":is owl:sameAs rdf:type", "E :is C",
        "K owl:onProperty P . K owl:someValuesFrom C",
        "K owl:onProperty P . K owl:someValuesFrom owl:Thing", "K owl:onProperty P . K owl:allValuesFrom C",
        "K owl:onProperty P . K owl:hasValue E", "K owl:onProperty :n . K owl:hasValue N", "K owl:onProperty P . K owl:maxCardinality 1",
        "K owl:onProperty P . K owl:maxQualifiedCardinality 1 . K owl:onClass C",
        "C owl:intersectionOf _:a0 . _:a0 rdf:first C . _:a0 rdf:rest _:a1 . _:a1 rdf:first C . _:a1 rdf:rest rdf:nil",
        "C owl:unionOf _:b0 . _:b0 rdf:first C . _:b0 rdf:rest _:a1 . _:a1 rdf:first C . _:a1 rdf:rest rdf:nil",
        "C owl:oneOf _:c0 . _:c0 rdf:first E . _:c0 rdf:rest rdf:nil",
        "P owl:propertyChainAxiom _:d0 . _:d0 rdf:first P . _:d0 rdf:rest _:d1 . _:d1 rdf:first P . _:d1 rdf:rest rdf:nil",
        "C owl:hasKey _:d1 . _:d1 rdf:first P . _:d1 rdf:rest rdf:nil",
        "C owl:hasKey _:e0 . _:e0 rdf:first :n . _:e0 rdf:rest _:d1 . _:d1 rdf:first P . _:d1 rdf:rest rdf:nil",
    ];

    private static readonly string[] HierarchyFacts =
    [
        "C rdfs:subClassOf C", "C rdfs:subClassOf C", "C rdfs:subClassOf C", "C rdfs:subClassOf C", "P rdfs:subPropertyOf P",
        "P rdfs:subPropertyOf P", "P rdfs:domain C", "P rdfs:range C", "C owl:sameAs C", "P owl:sameAs P", "E a C", "E a C", "E P E",
    ];

    // Q and K keep one draw throughout a form.
    private static readonly string[] PositiveRules =
    [
        "P[?y, ?x] :- P[?x, ?y]", "P[?x, ?y] :- P[?x, ?y]", "Q[?x, ?z] :- Q[?x, ?y], Q[?y, ?z]",
        "P[?x, ?z] :- P[?x, ?y], P[?y, ?z]", "C[?x] :- C[?x]",
        "C[?x] :- P[?x, ?y], C[?y]", "C[?x], P[?x, E] :- C[?x], C[?x]", "C[?x] :- P[?x, E]",
        "C[?y] :- P[E, ?y]", "C[?x] :- P[?x, ?x]", "P[E, E]", "C[E] :- P[E, E]",
        "P[?x, ?z] :- P[?x, ?y], P[?y, ?z], P[?z, ?x]", "P[?x, ?y] :- C[?x], C[?y]",
        "owl:sameAs[?x, E] :- P[?x, E]", "owl:sameAs[E, E] :- C[E]",
        "owl:sameAs[?x, ?y] :- Q[?x, ?k], Q[?y, ?k]", "owl:sameAs[?x, ?y] :- Q[?k, ?x], Q[?k, ?y]",
        "owl:sameAs[?x, ?y] :- K[?x], :n[?x, ?k], K[?y], :n[?y, ?k]",
        "owl:sameAs[?x, ?y] :- P[?x, ?k], P[?y, ?k], C[?k]",
        "owl:sameAs[?x, ?y] :- Q[?x, ?u], :n[?u, ?k], Q[?y, ?v], :n[?v, ?k]", "owl:sameAs[?x, ?y] :- P[?x, ?y], C[?y]",
        "C[?y] :- C[?x], owl:sameAs[?x, ?y]", "C[?x] :- owl:sameAs[?x, E]", "P[?x, ?y] :- owl:sameAs[?x, ?y], C[?x]",
    ];

    private static readonly string[] VocabularyRules =
    [
        "[?y, ?p, ?x] :- [?x, ?p, ?y], C[?x]", "C[?p] :- [E, ?p, ?y]", "[?x, ?p, E] :- P[?x, ?p]", ":same[?x, ?y] :- P[?x, ?y], C[?x]",
        "C[?x] :- owl:sameAs[?x, ?x]", "rdf:type[?y, ?c] :- rdf:type[?x, ?c], P[?x, ?y]",
    ];

    private static readonly string[] BuiltinRules =
    [
        "C[?x] :- C[?x], FILTER(STRENDS(STR(?x), \"D\"))", "P[?x, ?y] :- P[?x, ?y], FILTER(?x != ?y)",
        ":text[?x, ?s] :- C[?x], BIND(STR(?x) AS ?s)", "C[?x] :- P[?x, ?y], FILTER(?y = E)",
        "C[?x] :- :n[?x, ?n], FILTER(?n > N)", ":n[?x, ?m] :- :n[?x, ?n], FILTER(?n < 3), BIND(?n + 1 AS ?m)",
        "C[?x] :- P[?x, ?y], FILTER(isLiteral(?y))", "C[?x] :- P[?x, ?y], FILTER(isBlank(?y))",
        "P[?x, ?y] :- :n[?x, ?n], BIND(IRI(CONCAT(\"http://example.org/e\", STR(?n))) AS ?y)",
        "C[?x] :- :n[?x, ?n], BIND(IRI(CONCAT(\"http://example.org/e\", STR(?n))) AS ?y), C[?y]",
        "owl:sameAs[?x, ?y] :- C[?x], :n[?x, ?n], BIND(IRI(CONCAT(\"http://example.org/e\", STR(?n))) AS ?y)",
        "owl:sameAs[?x, ?y] :- P[?x, ?y], FILTER(STR(?x) < STR(?y)), C[?x]",
    ];

    // H is the head of the stratum; G is a property of a lower one.
    private static readonly string[] StratumRules =
    [
        "H[?x, ?y] :- P[?x, ?y], NOT C[?y]", "H[?x, ?y] :- G[?x, ?y], NOT G[?y, ?x]",
        "H[?x, 1] :- C[?x], NOT EXISTS ?y IN (G[?x, ?y])", "H[E, E] :- NOT G[E, E]",
        "H[?x, ?x] :- C[?x], NOT EXISTS ?y IN (G[?x, ?y], C[?y])", "H[?x, ?z] :- H[?x, ?y], P[?y, ?z], NOT C[?z]",
        "H[?x, ?z] :- H[?x, ?y], H[?y, ?z]", "H[?y, ?x] :- G[?x, ?y]",
        "H[?x, ?y] :- P[?x, ?y], NOT owl:sameAs[?x, ?y]", "H[?x, 2] :- C[?x], NOT EXISTS ?y IN (G[?x, ?y], FILTER(?x != ?y))",
        "H[?x, ?s] :- C[?x], NOT G[?x, E], BIND(STR(?x) AS ?s)",
        "H[?x, 3] :- C[?x], NOT EXISTS ?y IN (G[?x, ?y], NOT C[?y])",
        "H[?x, ?n] :- AGGREGATE(G[?x, ?y] ON ?x BIND COUNT(?y) AS ?n)", "H[E, ?n] :- AGGREGATE(C[?x] BIND COUNT(*) AS ?n)",
        "H[?x, ?n] :- C[?x], AGGREGATE(G[?x, ?y], :n[?y, ?v] ON ?x BIND SUM(?v) AS ?n)",
        "H[?x, ?m] :- AGGREGATE(G[?y, ?x] ON ?x BIND MIN(?y) AS ?m)",
        "H[?x, ?y] :- AGGREGATE(G[?x, ?z], :n[?z, ?v] ON ?x BIND MAX(?v) AS ?m), :n[?y, ?m]",
        "H[?x, 4] :- AGGREGATE(G[?x, ?y], NOT C[?y] ON ?x BIND COUNT(DISTINCT ?y) AS ?n), FILTER(?n > 1)",
        "H[?x, ?t] :- AGGREGATE(P[?x, ?y], FILTER(isIRI(?y)) ON ?x BIND GROUP_CONCAT(STR(?y)) AS ?t)",
    ];

    private readonly Random _random = new(seed);

    public Random Random => _random;

    /// <summary>One fact, or the several triples of one axiom.</summary>
    public Triple[] NextTriples() => Example.Triples(Fill(
        Pick(flavour switch
        {
            Flavour.MergedVocabulary when Chance(4) => VocabularyFacts,
            Flavour.Owl when Chance(3) => Axioms,
            Flavour.Hierarchies => Chance(40) ? ["rdfs:domain owl:sameAs rdfs:subClassOf"] : HierarchyFacts,
            _ => Facts,
        }),
        stratum: 0,
        inRule: false));

    public (int Stratum, string Text) NextRule()
    {
        int stratum = flavour == Flavour.Strata && !Chance(3) ? _random.Next(1, 4) : 0;
        string[] forms = stratum > 0 ? StratumRules
            : flavour is Flavour.Builtins or Flavour.Strata && Chance(2) ? BuiltinRules
            : flavour == Flavour.MergedVocabulary && Chance(3) ? VocabularyRules
            : PositiveRules;
        return (stratum, Fill(Pick(forms), stratum, inRule: true) + " .");
    }

    public bool Chance(int oneIn) => _random.Next(oneIn) == 0;

    public T Pick<T>(IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];

    private string Fill(string form, int stratum, bool inRule)
    {
        var (property, type) = (Property(), $":C{_random.Next(4)}");
        return System.Text.RegularExpressions.Regex.Replace(form, @"\b[EPQCKNDHG]\b", letter => letter.Value switch
        {
            "E" => !inRule && Chance(12) ? "_:b" : $":e{_random.Next(9)}",
            "P" => Property(),
            "Q" => property,
            "C" => $":C{_random.Next(flavour == Flavour.Hierarchies ? 8 : 4)}",
            "K" => type,
            "N" or "D" => $"{_random.Next(4)}",
            "H" => $":g{stratum}",
            _ => stratum > 1 && Chance(2) ? $":g{_random.Next(1, stratum)}" : Property(),
        });

        string Property() => $":p{_random.Next(4)}";
    }
}
