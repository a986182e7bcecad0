using System.Text.Json;
using System.Xml.Linq;
using Idem.Engine.Formats;

namespace Idem.Tests.Support;

/// <summary>SPARQL results, read by parsers that share no code with the writers. ASK gives one cell, named <c>boolean</c>.</summary>
public sealed record ResultTable(string[] Variables, List<Term?[]> Rows)
{
    private static readonly XNamespace Results = "http://www.w3.org/2005/sparql-results#";

    public static ResultTable Of(bool answer) => new(["boolean"], [[new Literal(answer ? "true" : "false")]]);

    public static ResultTable FromJson(string text)
    {
        using var document = JsonDocument.Parse(text);
        var root = document.RootElement;
        if (root.TryGetProperty("boolean", out var answer))
            return Of(answer.GetBoolean());

        string[] variables = [.. root.GetProperty("head").GetProperty("vars").EnumerateArray().Select(name => name.GetString()!)];
        var rows = root.GetProperty("results").GetProperty("bindings").EnumerateArray();
        return new(variables, [.. rows.Select(row => Array.ConvertAll(variables, name => Read(row, name)))]);

        static Term? Read(JsonElement row, string name) => row.TryGetProperty(name, out var cell)
            ? TermOf(Get(cell, "type")!, Get(cell, "value")!, Get(cell, "xml:lang"), Get(cell, "datatype"))
            : null;

        static string? Get(JsonElement cell, string name) => cell.TryGetProperty(name, out var value) ? value.GetString() : null;
    }

    public static ResultTable FromXml(string text)
    {
        var root = XDocument.Parse(text, LoadOptions.PreserveWhitespace).Root!;
        if (root.Element(Results + "boolean") is { } answer)
            return Of((bool)answer);

        string[] variables = [.. root.Descendants(Results + "variable").Select(variable => variable.Attribute("name")!.Value)];
        var rows = root.Descendants(Results + "result");
        return new(variables, [.. rows.Select(row => Array.ConvertAll(variables, name => Read(row, name)))]);

        static Term? Read(XElement row, string name) =>
            row.Elements().SingleOrDefault(binding => binding.Attribute("name")!.Value == name)?.Elements().Single() is { } cell
                ? TermOf(cell.Name.LocalName, cell.Value, cell.Attribute(XNamespace.Xml + "lang")?.Value, cell.Attribute("datatype")?.Value)
                : null;
    }

    public static ResultTable FromTsv(string text)
    {
        string[][] lines = [.. text.TrimEnd('\n').Split('\n').Select(line => line.TrimEnd('\r').Split('\t'))];
        var bound = lines[1..].SelectMany(cells => cells).Where(cell => cell != "");
        string turtle = string.Concat(bound.Select(cell => $"<urn:s> <urn:p> {cell} .\n"));
        var terms = new Queue<Term>(RdfDocument.Parse(turtle, RdfFormat.Turtle).Select(quad => quad.Object));
        var rows = lines[1..].Select(cells => Array.ConvertAll(cells, cell => cell == "" ? null : terms.Dequeue()));
        return new([.. lines[0].Select(name => name[1..])], [.. rows]);
    }

    private static Term TermOf(string type, string value, string? language, string? datatype) => type switch
    {
        "uri" => new Iri(value),
        "bnode" => new BlankNode(value),
        "literal" or "typed-literal" when language is not null => new Literal(value, language),
        "literal" or "typed-literal" => datatype is null ? new Literal(value) : new Literal(value, new Iri(datatype)),
        _ => throw new InvalidDataException($"No term has the type {type}."),
    };
}
