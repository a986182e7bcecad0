namespace Idem.Benchmarks.Workloads;

/// <summary>Writes Turtle as publishers do, with prefixed names and predicate lists, and without the help of the code under test.</summary>
internal static class Turtle
{
    public static void Write(TextWriter writer, IEnumerable<Atom> triples)
    {
        writer.WriteLine($"@prefix ub: <{University.Namespace}> .");
        string? subject = null;
        foreach (var triple in triples)
        {
            if (triple.Subject == subject)
                writer.Write(" ;\n    ");
            else
                writer.Write(subject is null ? $"{triple.Subject} " : $" .\n{triple.Subject} ");
            subject = triple.Subject;
            writer.Write($"{(triple.Predicate == Atom.Type ? "a" : Shorten(triple.Predicate))} {Shorten(triple.Object)}");
        }

        writer.WriteLine(" .");
    }

    private static string Shorten(string term) =>
        term.StartsWith($"<{University.Namespace}", StringComparison.Ordinal) ? $"ub:{term[(University.Namespace.Length + 1)..^1]}" : term;
}
