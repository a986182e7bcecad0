using Idem.Storage.Tests.Fixtures;
using Microsoft.Data.Sqlite;

namespace Idem.Storage.Tests;

public sealed class RefusalTests : IDisposable
{
    private readonly StoreFile _file = new();

    public void Dispose() => _file.Dispose();

    [Theory]
    [InlineData("UPDATE idem_head SET format = 2", "is in format 2, but this release of Idem reads only format 1")]
    [InlineData("DROP TABLE idem_head; CREATE TABLE idem_head (format); INSERT INTO idem_head VALUES (7)", "is in format 7")]
    [InlineData("DELETE FROM idem_head", "is damaged")]
    [InlineData("DROP TABLE idem_writes", "is damaged")]
    [InlineData("UPDATE idem_head SET version = 3", "is damaged")]
    [InlineData("UPDATE idem_head SET checkpoint = 2", "is damaged")]
    [InlineData("DELETE FROM idem_checkpoint", "is damaged. Version 1 is missing")]
    [InlineData("DELETE FROM idem_writes WHERE version = 3", "is damaged. Version 3 is missing")]
    [InlineData("DELETE FROM idem_writes WHERE version = 4", "is damaged. Version 4 is missing")]
    [InlineData("UPDATE idem_writes SET version = 9 WHERE version = 2", "is damaged. Version 2 is missing")]
    [InlineData("UPDATE idem_writes SET block = substr(block, 1, length(block) - 1)", "does not match its checksum")]
    [InlineData("UPDATE idem_checkpoint SET block = 'text'", "is damaged")]
    [InlineData("PRAGMA application_id = 0", "is a SQLite database of some other program")]
    public async Task A_newer_or_damaged_store_is_refused_and_left_untouched(string harm, string expected)
    {
        await FillAsync();
        _file.Execute(harm);

        await ShouldBeRefusedAsync(expected);
    }

    [Fact]
    public async Task A_refused_store_keeps_the_log_of_the_run_that_crashed()
    {
        using var running = new StoreFile();
        await (await running.OpenAsync()).DisposeAsync();
        using (var newer = new SqliteConnection($"Data Source={running.Path};Pooling=false"))
        {
            newer.Open();
            using var upgrade = new SqliteCommand("UPDATE idem_head SET format = 2", newer);
            upgrade.ExecuteNonQuery();
            File.Copy(running.Path, _file.Path);
            File.Copy($"{running.Path}-wal", $"{_file.Path}-wal");
        }

        await ShouldBeRefusedAsync("is in format 2");
    }

    [Fact]
    public async Task A_file_of_data_is_not_taken_for_a_store()
    {
        await File.WriteAllTextAsync(_file.Path, $"{Fact("a")}\n");

        await ShouldBeRefusedAsync("is not an Idem store");
    }

    [Fact]
    public async Task A_file_of_one_byte_is_not_taken_for_a_new_store()
    {
        await File.WriteAllTextAsync(_file.Path, "x");

        await ShouldBeRefusedAsync("is not an Idem store");
    }

    [Fact]
    public async Task A_file_that_was_cut_short_is_refused()
    {
        await FillAsync();
        byte[] bytes = await File.ReadAllBytesAsync(_file.Path);
        await File.WriteAllBytesAsync(_file.Path, bytes[..(bytes.Length / 2)]);

        await ShouldBeRefusedAsync("is damaged");
    }

    [Fact]
    public async Task A_folder_is_refused()
    {
        Directory.CreateDirectory(_file.Path);

        await ShouldBeRefusedAsync("is a folder");
    }

    [Fact]
    public async Task A_flipped_bit_is_refused_or_harmless_and_never_changes_the_graph()
    {
        string[] expected = await FillAsync();
        byte[] good = await File.ReadAllBytesAsync(_file.Path);
        int[] used = [.. Enumerable.Range(0, good.Length).Where(offset => good[offset] != 0)];
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            byte[] bad = [.. good];
            bad[used[random.Next(used.Length)]] ^= (byte)(1 << random.Next(8));
            await File.WriteAllBytesAsync(_file.Path, bad);
            try
            {
                await using var graph = await _file.OpenAsync();
                graph.Asserted().ShouldBe(expected);
            }
            catch (StorageException)
            {
                refused++;
                (await File.ReadAllBytesAsync(_file.Path)).SequenceEqual(bad).ShouldBeTrue();
            }
        }

        refused.ShouldBeGreaterThan(50);
    }

    // A checkpoint of version 1, and the writes 2 to 4.
    private async Task<string[]> FillAsync()
    {
        await using (var first = await _file.OpenAsync(checkpointAllowance: 0))
            await first.AddAsync([Fact("a")]);

        await using var graph = await _file.OpenAsync();
        await graph.AddAsync([Fact("b"), Link("a", "b")]);
        await graph.RemoveAsync([Fact("a")]);
        await graph.AddAsync([Fact("c", graph: "g")]);
        return graph.Asserted();
    }

    private async Task ShouldBeRefusedAsync(string expected)
    {
        string[] before = _file.Contents();

        var refusal = await Should.ThrowAsync<StorageException>(() => _file.OpenAsync());

        refusal.Message.ShouldStartWith($"The store {_file.Path} ");
        refusal.Message.ShouldContain(expected);
        _file.Contents().SequenceEqual(before).ShouldBeTrue("the files changed");
    }
}
