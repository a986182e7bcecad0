using Idem.Engine.Evaluation;
using Idem.Engine.Terms;

namespace Idem.Sparql.Results;

/// <summary>
/// Writes one result. Terms go from the dictionary's UTF-8 to a buffer, and only full buffers reach the stream,
/// so a query that fails early has written nothing.
/// </summary>
internal abstract class ResultWriter(string[] variables)
{
    private const int BufferBytes = 32 << 10;

    protected string[] Variables => variables;

    protected Bytes Output { get; } = new(1024);

    public static ResultWriter Create(
        ResultFormat format, string[] variables, IReadOnlyDictionary<string, string> prefixes) => format switch
        {
            ResultFormat.Json => new JsonResultWriter(variables),
            ResultFormat.Xml => new XmlResultWriter(variables),
            ResultFormat.Csv => new CsvResultWriter(variables, forSpreadsheet: false),
            ResultFormat.SpreadsheetCsv => new CsvResultWriter(variables, forSpreadsheet: true),
            ResultFormat.Tsv => new TsvResultWriter(variables),
            ResultFormat.Table => new TableResultWriter(variables, prefixes),
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no such result format."),
        };

    public async Task<long> WriteAsync(bool answer, Stream stream, CancellationToken cancellation)
    {
        WriteBoolean(answer);
        await stream.WriteAsync(Output.Memory, cancellation).ConfigureAwait(false);
        await stream.FlushAsync(cancellation).ConfigureAwait(false);
        return 1;
    }

    public async Task<long> WriteAsync(QueryCursor solutions, TermDictionary terms, Stream stream, CancellationToken cancellation)
    {
        long rows = 0;
        WriteHead();
        for (bool hasMore = true; hasMore; Output.Clear())
        {
            while (Output.Length < BufferBytes && (hasMore = solutions.MoveNext()))
                WriteRow(new ResultRow(solutions, terms), isFirst: rows++ == 0);
            if (!hasMore)
                WriteEnd();
            await stream.WriteAsync(Output.Memory, cancellation).ConfigureAwait(false);
        }

        await stream.FlushAsync(cancellation).ConfigureAwait(false);
        return rows;
    }

    /// <summary>Most formats have no form for ASK, and give the bare word.</summary>
    protected virtual void WriteBoolean(bool answer) => Output.Append(answer ? "true\n"u8 : "false\n"u8);

    protected abstract void WriteHead();

    protected abstract void WriteRow(ResultRow row, bool isFirst);

    protected virtual void WriteEnd()
    {
    }
}

/// <summary>The current solution, read as bytes.</summary>
internal readonly struct ResultRow(QueryCursor solutions, TermDictionary terms)
{
    /// <summary>The term in a column, valid until the next is asked for.</summary>
    public TermParts this[int column] => new(solutions.Id(column) switch
    {
        TermId.None => [],
        > 0 and var id => terms.KeyOf(id),
        _ => TermDictionary.Encode(solutions[column]!),
    });
}
