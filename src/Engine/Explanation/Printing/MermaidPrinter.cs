using System.Globalization;
using System.Text;

namespace Idem.Engine.Explanation.Printing;

/// <summary>Prints a flowchart with a box for each step, rounded if it is asserted, and an arrow from each premise.</summary>
internal static class MermaidPrinter
{
    public static string Print(Proof proof, Wording wording)
    {
        var text = new StringBuilder("flowchart BT\n");
        if (!proof.Holds)
            return text.Append("  s0[").Append(Label([wording.DenialOf(proof)])).Append("]\n").ToString();

        Dictionary<ProofStep, int> ids = [];
        foreach (var (id, step) in proof.Steps.Index())
        {
            ids[step] = id;
            string label = Label([wording.FactOf(step), wording.ReasonOf(step), .. step.Phrases.Select(wording.Of)]);
            text.Append(CultureInfo.InvariantCulture, $"  s{id}{(step.Kind == ProofStepKind.Asserted ? $"({label})" : $"[{label}]")}\n");
            foreach (var premise in step.Premises.Distinct())
                text.Append(CultureInfo.InvariantCulture, $"  s{ids[premise]} --> s{id}\n");
        }

        return text.ToString();
    }

    private static string Label(IEnumerable<string> lines) => $"\"{string.Join("<br/>", lines.Select(Escape))}\"";

    // Mermaid finds HTML, Markdown, formulas, icons and directives within a label, so all but the plainest characters become entities.
    private static string Escape(string line)
    {
        var text = new StringBuilder();
        foreach (var (index, unit) in line.Index())
        {
            bool startsIcon = line.AsSpan(index).StartsWith(":fa-", StringComparison.Ordinal);
            if (!char.IsAscii(unit) || char.IsAsciiLetterOrDigit(unit)
                || (!startsIcon && " :,.-/?=()".Contains(unit, StringComparison.Ordinal)))
                text.Append(unit);
            else
                text.Append(CultureInfo.InvariantCulture, $"#{(int)unit};");
        }

        return text.ToString();
    }
}
