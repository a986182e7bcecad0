using System.Globalization;
using System.Text;
using Idem.Engine.Terms;

namespace Idem.Sparql.Results;

/// <summary>
/// Aligned columns of terms as Turtle writes them, shortened by the query's prefixes. The first rows set the widths and the rest stream.
/// No term is cut short: one that is too wide pushes the rest of its line along.
/// </summary>
internal sealed class TableResultWriter(string[] variables, IReadOnlyDictionary<string, string> prefixes) : ResultWriter(variables)
{
    private const int MeasuredRows = 1_000;
    private const int MeasuredCharacters = 1 << 20;
    private const int WidestColumn = 100;
    private const int Gap = 2;

    private readonly KeyValuePair<string, string>[] _prefixes = [.. prefixes.OrderByDescending(prefix => prefix.Value.Length)];
    private readonly List<string[]> _held = [];
    private long _heldCharacters;
    private int[]? _widths;

    protected override void WriteHead() => _held.Add(Array.ConvertAll(Variables, Visible));

    protected override void WriteRow(ResultRow row, bool isFirst)
    {
        string[] cells = new string[Variables.Length];
        for (int column = 0; column < cells.Length; column++)
            _heldCharacters += (cells[column] = Visible(Show(row[column]))).Length;

        _held.Add(cells);
        if (_widths is not null || _held.Count > MeasuredRows || _heldCharacters > MeasuredCharacters)
            WriteHeld();
    }

    protected override void WriteEnd() => WriteHeld();

    /// <summary>Escapes whatever a terminal acts on, or that would reorder or break the line.</summary>
    private static string Visible(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;

        var visible = new StringBuilder();
        foreach (char unit in text)
        {
            if (char.IsControl(unit) || ChangesLayout(unit))
                visible.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:X4}");
            else
                visible.Append(unit);
        }

        return visible.ToString();
    }

    private static bool ChangesLayout(char unit) =>
        unit is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static int WidthOf(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(WidthOf);

    /// <summary>About how many cells of a terminal it fills: none for a combining mark, two for East Asian scripts and emoji.</summary>
    private static int WidthOf(Rune character) => character.Value switch
    {
        _ when Rune.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF) => 2,
        (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) => 2,
        _ => 1,
    };

    private string Show(TermParts term)
    {
        string text = Encoding.UTF8.GetString(term.Text);
        return term.Kind switch
        {
            TermKind.None => "",
            TermKind.Iri => ShowIri(text),
            TermKind.BlankNode => $"_:{text}",
            _ when term.IsBareInTurtle => text,
            _ when !term.Language.IsEmpty => $"{new Literal(text)}@{Encoding.UTF8.GetString(term.Language)}",
            _ when !term.Datatype.IsEmpty => $"{new Literal(text)}^^{ShowIri(Encoding.UTF8.GetString(term.Datatype))}",
            _ => new Literal(text).ToString(),
        };
    }

    private string ShowIri(string iri)
    {
        foreach (var (prefix, start) in _prefixes)
        {
            if (iri.StartsWith(start, StringComparison.Ordinal) && !iri.AsSpan(start.Length).ContainsAny('/', '#'))
                return $"{prefix}:{iri[start.Length..]}";
        }

        return iri.StartsWith(Xsd.Namespace, StringComparison.Ordinal) ? $"xsd:{iri[Xsd.Namespace.Length..]}" : $"<{iri}>";
    }

    private void WriteHeld()
    {
        if (_widths is null)
        {
            _widths = [.. Variables.Select((_, column) => Math.Min(WidestColumn, _held.Max(cells => WidthOf(cells[column]))))];
            _held.Insert(1, Array.ConvertAll(_widths, width => new string('-', width)));
        }

        foreach (string[] cells in _held)
        {
            int last = Array.FindLastIndex(cells, cell => cell.Length > 0);
            for (int column = 0; column <= last; column++)
            {
                int padding = column == last ? 0 : Math.Max(0, _widths[column] - WidthOf(cells[column])) + Gap;
                Output.Append(cells[column]).Append(new string(' ', padding));
            }

            Output.Append((byte)'\n');
        }

        _held.Clear();
    }
}
