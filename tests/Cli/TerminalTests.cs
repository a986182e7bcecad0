using System.Text;
using Idem.Cli.Output;

namespace Idem.Cli.Tests;

public class TerminalTests
{
    [Fact]
    public void Escaping_does_not_depend_on_where_writes_end()
    {
        byte[] text = Encoding.UTF8.GetBytes("é😀\t\e[0m\u0085\r\r\nx\ry\u2066\n");
        for (int size = 1; size <= text.Length; size++)
        {
            using var screen = new MemoryStream();
            using var stream = new TerminalStream(screen);
            foreach (byte[] piece in text.Chunk(size))
                stream.Write(piece);
            Encoding.UTF8.GetString(screen.ToArray()).ShouldBe("é😀\t\\u001B[0m\\u0085\\u000D\r\nx\\u000Dy\\u2066\n");
        }
    }

    [Fact]
    public void The_bar_appears_once_a_write_is_long_and_is_wiped_at_its_end()
    {
        using var screen = new MemoryStream();
        var clock = new Clock();
        var bar = new ProgressBar(screen, clock);
        bar.Report(new(WriteStage.Reading, 1, 100));
        screen.Length.ShouldBe(0);

        clock.Seconds++;
        bar.Report(new(WriteStage.Reading, 2_000_000, 4_000_000));
        clock.Seconds++;
        bar.Report(new(WriteStage.Reasoning, 1_234, null));
        bar.Dispose();
        clock.Seconds++;
        bar.Report(new(WriteStage.Reasoning, 9_999, null));

        const string reading = "Reading   [##########----------]  50%  2.0 MB";
        Encoding.UTF8.GetString(screen.ToArray()).Split('\r')
            .ShouldBe(["", reading, "Reasoning 1,234 facts".PadRight(reading.Length), new string(' ', reading.Length), ""]);
    }

    [Fact]
    public void There_is_no_bar_unless_messages_go_to_a_screen() =>
        new Terminal(Stream.Null, Stream.Null, Stream.Null, outputIsScreen: true).StartProgressBar().ShouldBeNull();

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
