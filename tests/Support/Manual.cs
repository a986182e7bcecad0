using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Shouldly;

namespace Idem.Tests.Support;

/// <summary>One page of docs/, for the tests that run its examples.</summary>
public sealed class Manual(string page)
{
    public string Text { get; } = File.ReadAllText(Path.Combine(Shared.Checkout, "docs", page));

    /// <summary>The fenced blocks of one language, in order.</summary>
    public string[] Blocks(string language) =>
        [.. Regex.Matches(Text, $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value)];

    /// <summary>Fails unless the page has C#, and all of it stands in the calling file, up to white space.</summary>
    public void ShouldShowCodeOfThisFile([CallerFilePath] string file = "")
    {
        string source = Squeeze(File.ReadAllText(file));

        Blocks("csharp").ShouldNotBeEmpty();
        Blocks("csharp").Where(code => !source.Contains(Squeeze(code), StringComparison.Ordinal)).ShouldBeEmpty();
    }

    /// <summary>The same for examples that the calling file holds in pieces: each line must stand there.</summary>
    public void ShouldShowLinesOfThisFile([CallerFilePath] string file = "")
    {
        string source = File.ReadAllText(file);
        string[] lines = [.. Blocks("csharp").SelectMany(code => code.Split('\n'))];

        lines.ShouldNotBeEmpty();
        lines.ShouldAllBe(line => source.Contains(line));
    }

    private static string Squeeze(string code) => Regex.Replace(code, @"\s+", "");
}
