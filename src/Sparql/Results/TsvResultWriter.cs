using Idem.Engine.Formats.Writing;
using Idem.Engine.Terms;

namespace Idem.Sparql.Results;

/// <summary>SPARQL 1.1 Query Results TSV.</summary>
internal sealed class TsvResultWriter(string[] variables) : ResultWriter(variables)
{
    protected override void WriteHead() => Output.Append(string.Join('\t', Variables.Select(name => $"?{name}"))).Append((byte)'\n');

    protected override void WriteRow(ResultRow row, bool isFirst)
    {
        for (int column = 0; column < Variables.Length; column++)
        {
            if (column > 0)
                Output.Append((byte)'\t');

            var term = row[column];
            if (term.Kind == TermKind.Literal && term.IsBareInTurtle)
                Output.Append(term.Text);
            else if (term.Kind != TermKind.None)
                Output.AppendTerm(term.Key);
        }

        Output.Append((byte)'\n');
    }
}
