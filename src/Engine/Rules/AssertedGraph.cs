using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Rules;

/// <summary>The asserted triples as terms, for reading the small structures in which RDF spells out a rule.</summary>
internal sealed class AssertedGraph(FactView facts, TermDictionary terms)
{
    public List<Term> InstancesOf(string type) => Match(null, Rdf.Type, new Iri(type));

    public List<Term> Objects(Term subject, params string[] predicates) =>
        [.. predicates.SelectMany(predicate => Match(subject, new Iri(predicate), null))];

    /// <summary>The members of an RDF list, or null if it forks, loops or breaks off.</summary>
    public List<Term>? Members(Term list)
    {
        var (members, seen) = (new List<Term>(), new HashSet<Term>());
        while (list != Rdf.Nil)
        {
            if (!seen.Add(list) || Match(list, Rdf.First, null) is not [var first] || Match(list, Rdf.Rest, null) is not [var rest])
                return null;
            members.Add(first);
            list = rest;
        }

        return members;
    }

    /// <summary>The terms that can take the place of whichever of the subject and the object is null.</summary>
    private List<Term> Match(Term? subject, Iri predicate, Term? @object)
    {
        var found = new List<Term>();
        var (known, property) = (terms.Find(subject ?? @object!), terms.Find(predicate));
        if (known == TermId.None || property == TermId.None)
            return found;

        var rows = subject is null ? facts.Scan(0, property, known, Layer.Asserted) : facts.Scan(known, property, 0, Layer.Asserted);
        foreach (var fact in rows)
            found.Add(terms[subject is null ? fact.Subject : fact.Object]);
        return found;
    }
}
