using Idem.Storage.Postgres;
using Npgsql;

namespace Idem.Storage.Tests;

public sealed class ConnectionSettingsTests
{
    [Theory]
    [InlineData("postgresql://db.example/graphs", "Host=db.example;Database=graphs")]
    [InlineData("postgres://ann:p%40ss%2F@db.example:6543/my%20db", "Host=db.example:6543;Username=ann;Password=p@ss/;Database=my db")]
    [InlineData("postgresql://ann:p@ss@db.example", "Host=db.example;Username=ann;Password=p@ss")]
    [InlineData("postgresql://[::1]:5433,b.example/x", "Host=[::1]:5433,b.example;Database=x")]
    [InlineData("postgresql:///x?host=/run/db&user=ann@corp&port=1", "Host=/run/db;Username=ann@corp;Port=1;Database=x")]
    [InlineData(
        "postgresql://h?sslmode=verify-full&connect_timeout=3&search_path=crm",
        "Host=h;SSL Mode=VerifyFull;Timeout=3;Search Path=crm")]
    public void A_url_means_what_its_connection_string_means(string url, string keywords)
    {
        Settings(ConnectionSettings.Parse(url)).ShouldBe(Settings(ConnectionSettings.Parse(keywords)));

        static string[] Settings(NpgsqlConnectionStringBuilder builder) => [.. builder.Select(pair => $"{pair.Key}={pair.Value}").Order()];
    }

    [Theory]
    [InlineData("postgresql://ann:hunter2@h:port/x", "port is not a number")]
    [InlineData("postgresql://ann:hunter2/more@h/x", "must be percent-encoded")]
    [InlineData("postgresql://ann:hunter2@h/x?colour=red", "parameter colour")]
    [InlineData("postgresql://ann:hunter2@h/x?sslmode=maybe", "parameter sslmode")]
    [InlineData("Host=h;Password=a;hunter2=b", "keywords")]
    [InlineData("mysql://ann:hunter2@h/x", "keywords")]
    [InlineData("Password=hunter2", "no host")]
    public void A_bad_connection_string_is_explained_without_its_password(string connectionString, string expected)
    {
        var refusal = Should.Throw<ArgumentException>(() => new KnowledgeGraphOptions().UsePostgres(connectionString));

        refusal.Message.ShouldContain(expected);
        refusal.ToString().ShouldNotContain("hunter2");
    }
}
