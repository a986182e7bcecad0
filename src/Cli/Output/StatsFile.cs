using System.Diagnostics;
using System.Text.Json;

namespace Idem.Cli.Output;

/// <summary>The JSON of <c>--stats</c>. Scripts read it, so a name that has been released stays.</summary>
internal static class StatsFile
{
    public static async Task WriteAsync(Load load, Stream stream, CancellationToken cancellation)
    {
        using var process = Process.GetCurrentProcess();
        await using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteNumber("loadSeconds", load.LoadTime.TotalSeconds);
        json.WriteNumber("reasonSeconds", load.Result.ReasoningTime.TotalSeconds);
        json.WriteNumber("assertedTriples", load.Statistics.AssertedTriples);
        json.WriteNumber("storedTriples", load.Statistics.StoredTriples);
        json.WriteNumber("expandedTriples", (decimal)load.Statistics.ExpandedTriples);
        json.WriteNumber("ruleApplications", load.Result.RuleApplications);
        json.WriteNumber("derivations", load.Result.Derivations);
        json.WriteNumber("mergedResources", load.Statistics.MergedResources);
        json.WriteNumber("cliques", load.Statistics.Cliques);
        json.WriteNumber("largestClique", load.Statistics.LargestClique);
        json.WriteNumber("violations", load.Violations.Count);
        json.WriteNumber("skippedStatements", load.Result.SkippedStatements);
        json.WriteNumber("storeBytes", load.Statistics.StoreBytes);
        json.WriteNumber("peakMemoryBytes", process.PeakWorkingSet64);
        if (load.Result.Profile.Count > 0)
            WriteProfile(load.Result.Profile, json);
        json.WriteEndObject();
        await json.FlushAsync(cancellation);
        await stream.WriteAsync("\n"u8.ToArray(), cancellation);
    }

    private static void WriteProfile(IReadOnlyList<RuleProfile> profile, Utf8JsonWriter json)
    {
        json.WriteStartArray("rules");
        foreach (var rule in profile)
        {
            json.WriteStartObject();
            json.WriteString("rule", rule.Rule);
            json.WriteNumber("seconds", rule.Time.TotalSeconds);
            json.WriteNumber("applications", rule.Applications);
            json.WriteNumber("derivations", rule.Derivations);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
