using System.Text;
using Idem.Engine.Formats.Writing;
using Idem.Engine.Terms;

namespace Idem.Sparql.Results;

/// <summary>SPARQL 1.1 Query Results JSON, with a line for each row.</summary>
internal sealed class JsonResultWriter(string[] variables) : ResultWriter(variables)
{
    // The name of a variable holds nothing that JSON escapes.
    private readonly byte[][] _openings = Array.ConvertAll(variables, name => Encoding.UTF8.GetBytes($"\"{name}\":{{\"type\":"));

    protected override void WriteBoolean(bool answer) =>
        Output.Append("{\"head\":{},\"boolean\":"u8).Append(answer ? "true"u8 : "false"u8).Append("}\n"u8);

    protected override void WriteHead() => Output
        .Append("{\"head\":{\"vars\":["u8)
        .Append(string.Join(',', Variables.Select(name => $"\"{name}\"")))
        .Append("]},\"results\":{\"bindings\":["u8);

    protected override void WriteRow(ResultRow row, bool isFirst)
    {
        Output.Append(isFirst ? "\n{"u8 : ",\n{"u8);
        int start = Output.Length;
        for (int column = 0; column < _openings.Length; column++)
        {
            var term = row[column];
            if (term.Kind == TermKind.None)
                continue;

            if (Output.Length > start)
                Output.Append((byte)',');
            Output.Append(_openings[column]).Append(TypeOf(term.Kind)).Append(",\"value\":"u8).AppendQuoted(term.Text);
            if (term.Language is { IsEmpty: false } language)
                Output.Append(",\"xml:lang\":"u8).AppendQuoted(language);
            else if (term.Datatype is { IsEmpty: false } datatype)
                Output.Append(",\"datatype\":"u8).AppendQuoted(datatype);
            Output.Append((byte)'}');
        }

        Output.Append((byte)'}');
    }

    protected override void WriteEnd() => Output.Append("\n]}}\n"u8);

    private static ReadOnlySpan<byte> TypeOf(TermKind kind) =>
        kind switch { TermKind.Iri => "\"uri\""u8, TermKind.BlankNode => "\"bnode\""u8, _ => "\"literal\""u8 };
}
