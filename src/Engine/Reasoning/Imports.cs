using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>Nothing is fetched, so an ontology that is imported must be loaded too.</summary>
internal static class Imports
{
    /// <summary>A warning for each import, from a row on, that no asserted ontology answers by its IRI or its version IRI.</summary>
    public static List<string> Missing(FactView facts, int firstRow, TermDictionary terms)
    {
        List<string> warnings = [];
        foreach (int row in facts.RowsSince(firstRow, Id(Owl.Imports)))
        {
            var (importer, _, imported) = facts[row];
            if (facts.Contains(facts[row], Layer.Asserted) && !IsLoaded(imported))
                warnings.Add(
                    $"{terms[importer]} imports {terms[imported]}, which is not loaded. "
                    + "Nothing is fetched: load it too if its axioms matter.");
        }

        return warnings;

        bool IsLoaded(int ontology) =>
            facts.Contains(new Fact(ontology, Id(Rdf.Type), Id(Owl.Ontology)), Layer.Asserted)
                || facts.Scan(0, Id(Owl.VersionIri), ontology, Layer.Asserted).MoveNext();

        // A term that the dictionary lacks gets an id that no row has.
        int Id(Iri term) => terms.Find(term) is not TermId.None and var id ? id : int.MaxValue;
    }
}
