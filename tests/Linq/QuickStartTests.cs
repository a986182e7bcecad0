using System.Diagnostics;

namespace Idem.Linq.Tests;

public class QuickStartTests
{
    [Fact]
    public async Task The_sample_merges_three_sources_and_parts_a_wrong_link()
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using var sample = Process.Start(
            new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "QuickStart.dll")]) { RedirectStandardOutput = true })!;

        string output = await sample.StandardOutput.ReadToEndAsync();
        await sample.WaitForExitAsync();

        sample.ExitCode.ShouldBe(0);
        output.ReplaceLineEndings("\n").ShouldBe("""
            6 records describe 2 customers:
              Ada Marsh      spent 155.50 as urn:crm:1, urn:help:u77, urn:shop:ada
              Bo Lindqvist   spent  78.00 as urn:crm:2, urn:shop:bo, urn:shop:cy

            The help desk's u77 is Ada Marsh, of London.

            Without the link from crm:2 to shop:cy:
              Ada Marsh      spent 155.50 as urn:crm:1, urn:help:u77, urn:shop:ada
              Cy Okafor      spent  60.00 as urn:shop:cy
              Bo Lindqvist   spent  18.00 as urn:crm:2, urn:shop:bo

            """);
    }
}
