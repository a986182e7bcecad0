using System.Buffers;
using System.Text;
using Idem.Engine.Terms;

namespace Idem.Sparql.Results;

/// <summary>SPARQL 1.1 Query Results CSV, and a variant that is safe to open in a spreadsheet.</summary>
internal sealed class CsvResultWriter(string[] variables, bool forSpreadsheet) : ResultWriter(variables)
{
    // In many countries a spreadsheet also splits at semicolons.
    private readonly SearchValues<byte> _needsQuotes = SearchValues.Create(forSpreadsheet ? "\",\r\n;\t"u8 : "\",\r\n"u8);

    // Without the mark, Excel reads UTF-8 in the local code page.
    protected override void WriteHead() =>
        Output.Append(forSpreadsheet ? Encoding.UTF8.Preamble : []).Append(string.Join(',', Variables)).Append("\r\n"u8);

    protected override void WriteRow(ResultRow row, bool isFirst)
    {
        for (int column = 0; column < Variables.Length; column++)
        {
            if (column > 0)
                Output.Append((byte)',');

            var term = row[column];
            var quote = term.Text.ContainsAny(_needsQuotes) ? "\""u8 : [];
            var prefix = term.Kind == TermKind.BlankNode ? "_:"u8 : forSpreadsheet && LooksLikeFormula(term) ? "'"u8 : [];
            Output.Append(quote).Append(prefix);
            var text = term.Text;
            for (int at; !quote.IsEmpty && (at = text.IndexOf(quote)) >= 0; text = text[(at + 1)..])
                Output.Append(text[..(at + 1)]).Append(quote);
            Output.Append(text).Append(quote);
        }

        Output.Append("\r\n"u8);
    }

    /// <summary>Whether a spreadsheet would calculate with the text. A typed number stays a number, sign and all.</summary>
    private static bool LooksLikeFormula(TermParts term)
    {
        Rune.DecodeFromUtf8(term.Text.TrimStart(" \t\r\n"u8), out var first, out _);
        return first.Value is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠'
            && (term.Datatype.IsEmpty || TermParts.NumberTypeOf(term.Text) is null);
    }
}
