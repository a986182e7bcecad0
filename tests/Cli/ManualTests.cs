using System.Text.RegularExpressions;

namespace Idem.Cli.Tests;

public sealed class ManualTests : ToolTest
{
    private static readonly Manual Page = new("cli.md");

    [Fact]
    public async Task The_examples_run()
    {
        var examples = Page.Blocks("sh")[1].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        List<string> outputs = [];
        foreach (string example in examples)
            outputs.Add(string.Join('\n', (await Idem([.. Regex.Matches(example, @"'[^']*'|\S+").Skip(1).Select(Argument)])).Lines));

        outputs[0].ShouldContain("Ada Marsh");
        File.ReadAllText(PathOf("merged.ttl")).ShouldContain("Ada Marsh");
        outputs[2].ShouldContain("prp-ifp");

        string Argument(Match word) => word.Value switch
        {
            "merged.ttl" => PathOf(word.Value),
            var path when path.StartsWith("samples/", StringComparison.Ordinal) => Path.Combine(Shared.Checkout, path),
            var other => other.Trim('\''),
        };
    }

    [Theory]
    [InlineData("query")]
    [InlineData("materialize")]
    [InlineData("explain")]
    [InlineData("serve")]
    public async Task Every_option_is_on_the_page(string command)
    {
        var options = Regex.Matches((await Idem(command, "--help")).Output, "--[a-z-]+").Select(option => option.Value).ToList();

        options.ShouldContain("--reasoning");
        options.Where(option => !Page.Text.Contains(option, StringComparison.Ordinal)).ShouldBeEmpty();
    }
}
