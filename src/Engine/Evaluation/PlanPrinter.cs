using System.Text;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Steps;

namespace Idem.Engine.Evaluation;

/// <summary>Writes a plan with one step on each line, and the pipelines that a step runs indented below it.</summary>
internal static class PlanPrinter
{
    private const int ListedItems = 8;

    public static string Print(Pipeline root)
    {
        var text = new StringBuilder();
        Print(root, depth: 0, text);
        return text.ToString().TrimEnd('\n');
    }

    public static string Print(PropertyPath path)
    {
        Nesting.Check();
        return path switch
        {
            LinkPath link => link.Predicate.ToString(),
            InversePath inverse => $"^{Print(inverse.Path)}",
            SequencePath sequence => $"({Abridge(sequence.Steps, Print, "/")})",
            AlternativePath alternative => $"({Abridge(alternative.Choices, Print, "|")})",
            RepeatedPath repeated => Print(repeated.Path) + (!repeated.AllowsMany ? '?' : repeated.AllowsZero ? '*' : '+'),
            _ => $"!({Abridge(((NegatedPath)path).Excluded, iri => iri.ToString(), "|")})",
        };
    }

    /// <summary>The start of a list that may be very long.</summary>
    public static string Abridge<T>(IReadOnlyCollection<T> items, Func<T, string> print, string separator = ", ") =>
        string.Join(separator, items.Take(ListedItems).Select(print))
        + (items.Count > ListedItems ? $"{separator}… {items.Count - ListedItems} more" : "");

    private static void Print(Pipeline pipeline, int depth, StringBuilder text)
    {
        Nesting.Check();
        foreach (var step in pipeline.Steps)
        {
            Line(depth, step.Describe());
            foreach (var (label, input) in step.Inputs)
            {
                if (label is not null)
                    Line(depth + 1, label);
                Print(input, depth + (label is null ? 1 : 2), text);
            }
        }

        void Line(int indent, string line) => text.Append(' ', 2 * indent).Append(line.TrimEnd()).Append('\n');
    }
}
