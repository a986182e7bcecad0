namespace Idem.Engine.Tests.Reasoning;

/// <summary>
/// The OWL 2 RL rules that derive triples, for the <see cref="NaiveReasoner"/>: nothing is specialised, and lists of up to three
/// members are matched cell by cell. The datatype rules are left out, and no rule links a resource to itself.
/// </summary>
internal static class NaiveOwl
{
    private const string Differ = "FILTER(!sameTerm(?y, ?z))";

    private const string WithoutLists = $"""
        [?x, rdf:type, ?c] :- rdfs:domain[?p, ?c], [?x, ?p, ?y] .
        [?y, rdf:type, ?c] :- rdfs:range[?p, ?c], [?x, ?p, ?y] .
        owl:sameAs[?y, ?z] :- owl:FunctionalProperty[?p], [?x, ?p, ?y], [?x, ?p, ?z], {Differ} .
        owl:sameAs[?y, ?z] :- owl:InverseFunctionalProperty[?p], [?y, ?p, ?x], [?z, ?p, ?x], {Differ} .
        [?y, ?p, ?x] :- owl:SymmetricProperty[?p], [?x, ?p, ?y] .
        [?x, ?p, ?z] :- owl:TransitiveProperty[?p], [?x, ?p, ?y], [?y, ?p, ?z] .
        [?x, ?q, ?y] :- rdfs:subPropertyOf[?p, ?q], [?x, ?p, ?y] .
        [?y, ?q, ?x] :- owl:inverseOf[?p, ?q], [?x, ?p, ?y] .
        [?y, ?p, ?x] :- owl:inverseOf[?p, ?q], [?x, ?q, ?y] .
        [?x, rdf:type, ?c] :- owl:someValuesFrom[?c, ?d], owl:onProperty[?c, ?p], [?x, ?p, ?y], [?y, rdf:type, ?d] .
        [?x, rdf:type, ?c] :- owl:someValuesFrom[?c, owl:Thing], owl:onProperty[?c, ?p], [?x, ?p, ?y] .
        [?y, rdf:type, ?d] :- owl:allValuesFrom[?c, ?d], owl:onProperty[?c, ?p], [?x, rdf:type, ?c], [?x, ?p, ?y] .
        [?x, ?p, ?y] :- owl:hasValue[?c, ?y], owl:onProperty[?c, ?p], [?x, rdf:type, ?c] .
        [?x, rdf:type, ?c] :- owl:hasValue[?c, ?y], owl:onProperty[?c, ?p], [?x, ?p, ?y] .
        owl:sameAs[?y, ?z] :- owl:maxCardinality[?c, 1], owl:onProperty[?c, ?p], [?x, rdf:type, ?c], [?x, ?p, ?y], [?x, ?p, ?z], {Differ} .
        owl:sameAs[?y, ?z] :- owl:maxQualifiedCardinality[?c, 1], owl:onProperty[?c, ?p], owl:onClass[?c, ?d], [?x, rdf:type, ?c],
            [?x, ?p, ?y], [?y, rdf:type, ?d], [?x, ?p, ?z], [?z, rdf:type, ?d], {Differ} .
        owl:sameAs[?y, ?z] :- owl:maxQualifiedCardinality[?c, 1], owl:onProperty[?c, ?p], owl:onClass[?c, owl:Thing], [?x, rdf:type, ?c],
            [?x, ?p, ?y], [?x, ?p, ?z], {Differ} .
        [?x, rdf:type, ?d] :- rdfs:subClassOf[?c, ?d], [?x, rdf:type, ?c] .
        rdfs:subClassOf[?c, ?c], rdfs:subClassOf[?c, owl:Thing], rdfs:subClassOf[owl:Nothing, ?c] :- owl:Class[?c] .
        rdfs:subClassOf[?c, ?e] :- rdfs:subClassOf[?c, ?d], rdfs:subClassOf[?d, ?e] .
        rdfs:subClassOf[?c, ?d], rdfs:subClassOf[?d, ?c] :- owl:equivalentClass[?c, ?d] .
        owl:equivalentClass[?c, ?d] :- rdfs:subClassOf[?c, ?d], rdfs:subClassOf[?d, ?c] .
        rdfs:subPropertyOf[?p, ?p] :- owl:ObjectProperty[?p] .
        rdfs:subPropertyOf[?p, ?r] :- rdfs:subPropertyOf[?p, ?q], rdfs:subPropertyOf[?q, ?r] .
        rdfs:subPropertyOf[?p, ?q], rdfs:subPropertyOf[?q, ?p] :- owl:equivalentProperty[?p, ?q] .
        owl:equivalentProperty[?p, ?q] :- rdfs:subPropertyOf[?p, ?q], rdfs:subPropertyOf[?q, ?p] .
        rdfs:domain[?p, ?d] :- rdfs:domain[?p, ?c], rdfs:subClassOf[?c, ?d] .
        rdfs:range[?p, ?d] :- rdfs:range[?p, ?c], rdfs:subClassOf[?c, ?d] .
        rdfs:domain[?p, ?c] :- rdfs:domain[?q, ?c], rdfs:subPropertyOf[?p, ?q] .
        rdfs:range[?p, ?c] :- rdfs:range[?q, ?c], rdfs:subPropertyOf[?p, ?q] .
        rdfs:subClassOf[?c, ?d] :- owl:hasValue[?c, ?y], owl:hasValue[?d, ?y],
            owl:onProperty[?c, ?p], owl:onProperty[?d, ?q], rdfs:subPropertyOf[?p, ?q] .
        rdfs:subClassOf[?c, ?d] :- owl:someValuesFrom[?c, ?y], owl:someValuesFrom[?d, ?y],
            owl:onProperty[?c, ?p], owl:onProperty[?d, ?q], rdfs:subPropertyOf[?p, ?q] .
        rdfs:subClassOf[?d, ?c] :- owl:allValuesFrom[?c, ?y], owl:allValuesFrom[?d, ?y],
            owl:onProperty[?c, ?p], owl:onProperty[?d, ?q], rdfs:subPropertyOf[?p, ?q] .
        rdfs:subClassOf[?c, ?d] :- owl:someValuesFrom[?c, ?y], owl:someValuesFrom[?d, ?z],
            owl:onProperty[?c, ?p], owl:onProperty[?d, ?p], rdfs:subClassOf[?y, ?z] .
        rdfs:subClassOf[?c, ?d] :- owl:allValuesFrom[?c, ?y], owl:allValuesFrom[?d, ?z],
            owl:onProperty[?c, ?p], owl:onProperty[?d, ?p], rdfs:subClassOf[?y, ?z] .

        """;

    public static string Rules { get; } = WithoutLists + string.Concat(Enumerable.Range(1, 3).Select(WithList));

    private static string WithList(int length)
    {
        string list = Each(at => $"rdf:first[?l{at}, ?m{at}], rdf:rest[?l{at}, {(at == length - 1 ? "rdf:nil" : $"?l{at + 1}")}]");
        return $"""
            [?x, rdf:type, ?c] :- owl:intersectionOf[?c, ?l0], {list}, {Each(at => $"[?x, rdf:type, ?m{at}]")} .
            {Each(at => $"rdfs:subClassOf[?c, ?m{at}]")} :- owl:intersectionOf[?c, ?l0], {list} .
            {Each(at => $"rdfs:subClassOf[?m{at}, ?c]")} :- owl:unionOf[?c, ?l0], {list} .
            {Each(at => $"[?m{at}, rdf:type, ?c]")} :- owl:oneOf[?c, ?l0], {list} .
            [?x0, ?p, ?x{length}] :- owl:propertyChainAxiom[?p, ?l0], {list}, {Each(at => $"[?x{at}, ?m{at}, ?x{at + 1}]")} .
            owl:sameAs[?y, ?z] :- owl:hasKey[?c, ?l0], {list}, [?y, rdf:type, ?c], [?z, rdf:type, ?c], {Differ},
                {Each(at => $"[?y, ?m{at}, ?v{at}], [?z, ?m{at}, ?v{at}]")} .

            """;

        string Each(Func<int, string> atoms) => string.Join(", ", Enumerable.Range(0, length).Select(atoms));
    }
}
