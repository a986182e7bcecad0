using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Idem.Cli.Output;

namespace Idem.Cli.Tests;

public sealed record Outcome(int Code, string Output, string Messages)
{
    /// <summary>The lines of a run that must have succeeded.</summary>
    public string[] Lines
    {
        get
        {
            Code.ShouldBe(0, Messages);
            return Output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        }
    }

    public void ShouldFail(int code, string message)
    {
        Messages.ShouldContain(message, Case.Sensitive);
        Messages.ShouldNotContain("Exception");
        Code.ShouldBe(code, Messages);
        Output.ShouldBeEmpty();
    }
}

/// <summary>A scratch folder, and the tool: in this process where that shows the same, and as a process of its own where not.</summary>
public abstract class ToolTest : IDisposable
{
    protected const string Prefixes = """
        @prefix : <http://example.org/> .
        @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

        """;

    protected const string Names = "SELECT ?who { ?who <http://example.org/name> ?name } ORDER BY ?who";

    protected string Folder { get; } = Directory.CreateTempSubdirectory("idem é ").FullName;

    /// <summary>One person with three names: two joined by a link, and two by a key.</summary>
    protected string People => field ??= Turtle("people.ttl", """
        :mail a owl:InverseFunctionalProperty .
        :Customer rdfs:subClassOf :Person .
        :ann a :Customer ; :name "Ann" ; :age 41 ; owl:sameAs :anna .
        :anna :mail <mailto:ann@example.org> .
        :annie :mail <mailto:ann@example.org> .
        """);

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Task<Outcome> Idem(params string[] arguments) => IdemWith(arguments);

    protected static async Task<Outcome> IdemWith(
        string[] arguments, string input = "", bool onScreen = false, CancellationToken cancellation = default)
    {
        using MemoryStream output = new(), error = new();
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, onScreen, onScreen);
        int code = await CommandLine.RunAsync(arguments, terminal, cancellation);
        return new(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>The rows of a query as CSV, without the header.</summary>
    protected static async Task<string[]> Rows(string query, params string[] arguments) =>
        (await Idem(["query", .. arguments, "--sparql", query, "--format", "csv"])).Lines[1..];

    protected static RunningTool Start(string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Terminal).Assembly.Location, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return new RunningTool(Process.Start(start)!);
    }

    protected async Task<JsonElement> Stats(params string[] arguments)
    {
        (await Idem([.. arguments, "--stats", PathOf("stats.json")])).Code.ShouldBe(0);
        return JsonElement.Parse(File.ReadAllText(PathOf("stats.json")));
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text, Encoding? encoding = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text, encoding ?? new UTF8Encoding(false));
        return PathOf(name);
    }

    protected string Turtle(string name, string statements) => Write(name, Prefixes + statements);

    /// <summary>A clique whose expansion has 400 million triples: more than any test waits for.</summary>
    protected string Endless() =>
        Turtle("endless.ttl", string.Concat(Enumerable.Range(1, 20_000).Select(name => $":n0 owl:sameAs :n{name} .\n")));
}
