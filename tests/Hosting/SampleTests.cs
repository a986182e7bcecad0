using System.Net;
using System.Text.RegularExpressions;
using Idem.Hosting.Tests.Fixtures;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Idem.Hosting.Tests;

public sealed partial class SampleTests : IDisposable
{
    private const string WhyJose = "/Why?id=https%3A%2F%2Fcrm.example%2F2";

    private readonly Folder _folder = new();
    private readonly WebApplicationFactory<Customers.Customer> _sample = new();

    public void Dispose()
    {
        _sample.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task It_lists_merged_customers_shows_why_and_a_wrong_link_stays_removed()
    {
        await using (var app = Start())
        {
            using var browser = app.CreateClient();
            string list = await browser.GetStringAsync("/");
            Names(list).ShouldBe(["A. Berg, Ann, Ann Berg", "Joana Silva, José Silva", "Mei Lin"]);
            list.ShouldContain($"href=\"{WhyJose}\"");
            (await browser.GetStringAsync("/Why?id=https://support.example/7")).ShouldContain("InverseFunctionalProperty");

            using var answer = await browser.PostAsync(WhyJose, new FormUrlEncodedContent(Form(await browser.GetStringAsync(WhyJose))));

            Names(await answer.Content.ReadAsStringAsync()).ShouldBe(["A. Berg, Ann, Ann Berg", "José Silva", "Mei Lin", "Joana Silva"]);
        }

        await using var restarted = Start();
        Names(await restarted.CreateClient().GetStringAsync("/")).Length.ShouldBe(4);
    }

    [Fact]
    public async Task A_page_of_another_origin_cannot_remove_a_link()
    {
        await using var app = Start();
        using var victim = app.CreateClient();
        using var stranger = app.CreateClient();
        await victim.GetStringAsync(WhyJose);
        var strangersForm = Form(await stranger.GetStringAsync(WhyJose));
        victim.DefaultRequestHeaders.Add("Origin", "https://elsewhere.example");

        (await victim.PostAsync(WhyJose, new FormUrlEncodedContent(strangersForm))).StatusCode.ShouldBe(HttpStatusCode.BadRequest);
        strangersForm.Remove("__RequestVerificationToken").ShouldBeTrue();
        (await victim.PostAsync(WhyJose, new FormUrlEncodedContent(strangersForm))).StatusCode.ShouldBe(HttpStatusCode.BadRequest);
        (await victim.PostAsync("/sparql", new FormUrlEncodedContent([new("update", "CLEAR ALL")])))
            .StatusCode.ShouldBe(HttpStatusCode.Forbidden);

        Names(await victim.GetStringAsync("/")).Length.ShouldBe(3);
    }

    [Fact]
    public async Task Text_in_the_data_stays_text_on_every_page()
    {
        await using var app = Start();
        await app.Services.GetRequiredService<IKnowledgeGraph>().LoadTextAsync("""
            PREFIX : <https://example.org/>
            <https://crm.example/2> :name "<script>1</script>" ; :city "<script>2</script>" ; :email "<script>3</script>" .
            <urn:other> :email "<script>3</script>" ; <http://www.w3.org/2002/07/owl#sameAs> <javascript:alert('4')> .
            """);
        using var browser = app.CreateClient();

        foreach (string page in await Task.WhenAll(browser.GetStringAsync("/"), browser.GetStringAsync(WhyJose)))
        {
            page.ShouldContain("&lt;script&gt;3");
            page.ShouldNotContain("<script");
            page.ShouldNotContain("alert('");
        }

        (await browser.GetAsync("/Why?id=<script>")).StatusCode.ShouldBe(HttpStatusCode.NotFound);
    }

    private static string[] Names(string page) =>
        [.. FirstCell().Matches(page).Select(cell => WebUtility.HtmlDecode(cell.Groups[1].Value))];

    private static Dictionary<string, string> Form(string page) =>
        Input().Matches(page).ToDictionary(input => input.Groups[1].Value, input => WebUtility.HtmlDecode(input.Groups[2].Value));

    [GeneratedRegex(@"<tr>\s*<td>(.*?)</td>")]
    private static partial Regex FirstCell();

    [GeneratedRegex("<input [^>]*?name=\"(.*?)\"[^>]*? value=\"(.*?)\"")]
    private static partial Regex Input();

    private WebApplicationFactory<Customers.Customer> Start() => _sample.WithWebHostBuilder(host => host
        .UseContentRoot(Path.Combine(Shared.Checkout, "samples", "Customers"))
        .UseSetting("Store", _folder.PathOf("customers.db"))
        .ConfigureLogging(logging => logging.ClearProviders())
        .ConfigureServices(services => services.AddDataProtection().PersistKeysToFileSystem(new DirectoryInfo(_folder.PathOf("keys")))));
}
