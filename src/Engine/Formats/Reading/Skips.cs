namespace Idem.Engine.Formats.Reading;

/// <summary>The statements that a lenient reader has passed over: all counted, and the first of them kept.</summary>
internal sealed class Skips
{
    public long Count { get; private set; }

    public List<SyntaxException> Reported { get; } = [];

    public void Add(SyntaxException error)
    {
        if (Count++ < Load.MaxReportedSkips)
            Reported.Add(error);
    }

    /// <summary>Takes over those of a block, which counted its lines from its own start.</summary>
    public void Add(Skips block, long linesBefore)
    {
        block.Reported.ForEach(error => Add(Shift(error, linesBefore)));
        Count += block.Count - block.Reported.Count;
    }

    public static SyntaxException Shift(SyntaxException error, long lines) =>
        new(error.SourceName, error.Line + lines, error.Column, error.Reason);
}
