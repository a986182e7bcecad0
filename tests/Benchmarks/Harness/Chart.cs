using System.Xml.Linq;

namespace Idem.Benchmarks.Harness;

/// <summary>Draws how many times as fast as each peer Idem was, as bars on a logarithmic axis that start from "as fast".</summary>
internal static class Chart
{
    private const int Width = 860;
    private const int PlotLeft = 340;
    private const int PlotWidth = 320;
    private const int Top = 52;
    private const int RowHeight = 26;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void Write(string path, IReadOnlyList<Comparison> comparisons)
    {
        int least = Math.Min(0, (int)Math.Floor(comparisons.Min(comparison => Math.Log10(comparison.Ratio))));
        int most = Math.Max(1, (int)Math.Ceiling(comparisons.Max(comparison => Math.Log10(comparison.Ratio))));
        int bottom = Top + (RowHeight * comparisons.Count);
        var chart =
            Element("svg", ("viewBox", $"0 0 {Width} {bottom + 32}"), ("font-family", "sans-serif"), ("font-size", 13), ("role", "img"));
        chart.Add(
            new XElement(Svg + "title", "How many times as fast as each peer Idem is"),
            Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")),
            Text("How many times as fast as each peer Idem is (medians, logarithmic axis)", Width / 2, 26, "middle"),
            Enumerable.Range(least, most - least + 1).Select(power => GridLine(Math.Pow(10, power))),
            comparisons.Select(Bar));
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, $"{chart}\n");

        double X(double ratio) => Math.Round(PlotLeft + (PlotWidth * (Math.Log10(ratio) - least) / (most - least)), 1);

        XElement[] GridLine(double ratio) =>
        [
            Element("path", ("d", $"M{X(ratio)} {Top - 6}V{bottom}"), ("stroke", ratio == 1 ? "#57606a" : "#d8dee4")),
            Text($"{ratio:#,0.###}×", X(ratio), bottom + 18, "middle"),
        ];

        XElement[] Bar(Comparison comparison, int row)
        {
            int y = Top + (RowHeight * row);
            double left = X(Math.Min(1, comparison.Ratio));
            double right = X(Math.Max(1, comparison.Ratio));
            string colour = comparison.Ratio >= 1 ? "#2b6cb0" : "#c05621";
            return
            [
                Text($"{comparison.Workload}, against {comparison.Peer}", PlotLeft - 10, y + 14, "end"),
                Element("rect", ("x", left), ("y", y), ("width", Math.Round(right - left, 1)), ("height", 18), ("fill", colour)),
                Text(
                    $"{comparison.RatioText} ({Report.Time(comparison.Seconds)} to {Report.Time(comparison.PeerSeconds)})",
                    right + 6,
                    y + 14,
                    "start"),
            ];
        }
    }

    private static XElement Text(string text, double x, double y, string anchor)
    {
        var element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", "#1f2328"));
        element.Value = text;
        return element;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));
}
