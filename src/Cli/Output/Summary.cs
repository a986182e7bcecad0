using static Idem.Cli.Output.Figures;

namespace Idem.Cli.Output;

/// <summary>A load, as people read it.</summary>
internal static class Summary
{
    private const int CliquesShown = 5;
    private const int NamesShown = 3;
    private const int ViolationsShown = 10;
    private const int RulesShown = 20;

    /// <summary>The counters of the paper's Table 2, the largest cliques and the first violations.</summary>
    public static void Write(Load load, TextWriter text)
    {
        var statistics = load.Statistics;
        WriteColumns(
            text,
            [
                ["Asserted triples", Count(statistics.AssertedTriples)],
                ["Stored triples", Count(statistics.StoredTriples)],
                ["Expanded triples", Count(statistics.ExpandedTriples)],
                ["Rule applications", Count(load.Result.RuleApplications)],
                ["Derivations", Count(load.Result.Derivations)],
                ["Merged resources", Count(statistics.MergedResources)],
                ["Cliques", Count(statistics.Cliques)],
                ["Violations", CountViolations(load)],
                ["Memory", Bytes(statistics.StoreBytes)],
                ["Loading", Seconds(load.LoadTime)],
                ["Reasoning", Seconds(load.Result.ReasoningTime)],
            ]);
        if (statistics.Cliques > 0)
            WriteCliques(load.Graph, text);
        if (load.Violations.Count > 0)
            WriteViolations(load.Violations, text);
    }

    public static void WriteWarnings(Load load, TextWriter text)
    {
        foreach (string warning in load.Result.Warnings)
            text.WriteLine($"warning: {warning}");
        if (load.Result.SkippedStatements > 0)
            text.WriteLine($"warning: Statements skipped: {Count(load.Result.SkippedStatements)}.");
        if (load.Violations.Count > 0)
            text.WriteLine(
                $"warning: The graph is inconsistent. Violations: {CountViolations(load)}. 'idem explain --violation 1' shows the first.");
    }

    public static void WriteProfile(Load load, TextWriter text)
    {
        if (load.Result.Profile.Count == 0)
            return;

        var rules = load.Result.Profile.Take(RulesShown)
            .Select(rule => new[] { rule.Rule, Seconds(rule.Time), Count(rule.Applications), Count(rule.Derivations) });
        WriteColumns(text, [["Slowest rules", "Time", "Applications", "Derivations"], .. rules]);
        text.WriteLine();
    }

    private static string CountViolations(Load load) =>
        $"{(load.Violations.Count == Load.MostViolations ? "at least " : "")}{Count(load.Violations.Count)}";

    private static void WriteCliques(GraphSnapshot graph, TextWriter text)
    {
        text.WriteLine("\nLargest cliques");
        foreach (var clique in graph.GetLargestCliques(CliquesShown))
        {
            string names = string.Join(' ', clique.Members.Take(NamesShown));
            text.WriteLine($"  {Count(clique.Size)} names: {names}{(clique.Size > NamesShown ? " ..." : "")}");
        }
    }

    private static void WriteViolations(IReadOnlyList<Violation> violations, TextWriter text)
    {
        text.WriteLine(violations.Count > ViolationsShown ? "\nThe first violations" : "\nViolations");
        foreach (var (index, violation) in violations.Take(ViolationsShown).Index())
        {
            text.WriteLine($"  {Count(index + 1)}. {violation.Rule}");
            foreach (var fact in violation.Facts)
                text.WriteLine($"     {fact}");
        }
    }

    // The first column holds names and stands left; the others hold figures and stand right.
    private static void WriteColumns(TextWriter text, string[][] rows)
    {
        int[] widths = new int[rows[0].Length];
        for (int column = 0; column < widths.Length; column++)
            widths[column] = rows.Max(row => row[column].Length);
        foreach (string[] row in rows)
            text.WriteLine(
                string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))));
    }
}
