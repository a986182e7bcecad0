using Idem.Benchmarks.Workloads;

namespace Idem.Benchmarks.Peers;

/// <summary>A class as a relation of one column, or a property as one of two.</summary>
internal sealed record Relation(string Name, bool IsClass)
{
    /// <summary>Whether the data gives it an object that is not a literal, and so may have other names.</summary>
    public bool HasResourceObjects { get; set; }

    public bool HasFacts { get; set; }
}

/// <summary>A workload as a Datalog engine likes it best: one relation for each class and property.</summary>
internal sealed class DatalogProgram
{
    private readonly Dictionary<string, Relation> _relations = [];
    private readonly Workload _workload;

    public DatalogProgram(Workload workload)
    {
        _workload = workload;
        foreach (var triple in workload.Triples)
        {
            var relation = RelationOf(triple);
            relation.HasFacts = true;
            relation.HasResourceObjects |= !triple.Object.StartsWith('"');
        }

        foreach (var rule in workload.Rules)
            Array.ForEach([rule.Head, .. rule.Body], atom => RelationOf(atom).HasResourceObjects = true);
    }

    public IEnumerable<Relation> Relations => _relations.Values;

    public Relation? SameAs => _relations.GetValueOrDefault(Atom.SameAs);

    public static string[] Arguments(Atom atom) => atom.Predicate == Atom.Type ? [atom.Subject] : [atom.Subject, atom.Object];

    public Relation RelationOf(Atom atom)
    {
        bool isClass = atom.Predicate == Atom.Type;
        string term = isClass ? atom.Object : atom.Predicate;
        if (!_relations.TryGetValue(term, out var relation))
            _relations[term] = relation = new Relation($"r{_relations.Count}", isClass);
        return relation;
    }

    /// <summary>The workload's rules and those that copy facts to other names, in the syntax that Soufflé and gringo share.</summary>
    public IEnumerable<string> Rules()
    {
        foreach (var rule in _workload.Rules)
            yield return $"{Write(rule.Head)} :- {string.Join(", ", rule.Body.Select(Write))}.";

        foreach (var relation in Relations.Where(relation => SameAs is not null && relation != SameAs))
        {
            string rest = relation.IsClass ? "" : ", Y";
            yield return $"{relation.Name}(Z{rest}) :- {relation.Name}(X{rest}), {SameAs!.Name}(X, Z).";
            if (relation is { IsClass: false, HasResourceObjects: true })
                yield return $"{relation.Name}(X, Z) :- {relation.Name}(X, Y), {SameAs.Name}(Y, Z).";
        }
    }

    /// <summary>A term as a string constant.</summary>
    public static string Quote(string term) =>
        $"\"{term.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private string Write(Atom atom) =>
        $"{RelationOf(atom).Name}({string.Join(", ", Arguments(atom).Select(Write))})";

    private static string Write(string term) => term is ['?', .. var name] ? $"V{name}" : Quote(term);
}
