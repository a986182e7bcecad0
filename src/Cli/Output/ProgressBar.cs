using System.Text;

namespace Idem.Cli.Output;

/// <summary>One line that is redrawn while a write lasts, and wiped when it ends. A short write never shows it.</summary>
internal sealed class ProgressBar(Stream screen, TimeProvider time) : IProgress<WriteProgress>, IDisposable
{
    private const int Cells = 20;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private long _drawnAt = time.GetTimestamp();
    private int _width;
    private bool _ended;

    public void Report(WriteProgress value)
    {
        lock (_gate)
        {
            if (_ended || time.GetElapsedTime(_drawnAt) < Pause)
                return;

            _drawnAt = time.GetTimestamp();
            string line = Describe(value).PadRight(_width);
            _width = line.Length;
            screen.Write(Encoding.UTF8.GetBytes($"\r{line}"));
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (!_ended && _width > 0)
                screen.Write(Encoding.UTF8.GetBytes($"\r{new string(' ', _width)}\r"));
            _ended = true;
        }
    }

    private static string Describe(WriteProgress progress)
    {
        var (stage, amount) = progress.Stage == WriteStage.Reading
            ? ("Reading  ", Figures.Bytes(progress.Done))
            : ("Reasoning", $"{Figures.Count(progress.Done)} facts");
        if (progress.Total is not (> 0 and var total))
            return $"{stage} {amount}";

        int percent = (int)Math.Min(100, 100 * progress.Done / total);
        return $"{stage} [{new string('#', Cells * percent / 100).PadRight(Cells, '-')}] {percent,3}%  {amount}";
    }
}
