using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Idem.Storage.Tests.Fixtures;

/// <summary>A throw-away PostgreSQL server on loopback. PostgreSQL refuses to run as root, so root runs it as the user postgres.</summary>
public sealed class PostgresCluster : IAsyncLifetime
{
    public const string Password = "s3cret p@ss:/?#";

    private static readonly string? Binaries = FindBinaries();

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"idem-postgres-{Guid.NewGuid():N}");
    private int _schemas;

    /// <summary>With IDEM_REQUIRE_POSTGRES set, a missing server fails the tests instead of skipping them.</summary>
    public static string? ReasonToSkip => Binaries is null && Environment.GetEnvironmentVariable("IDEM_REQUIRE_POSTGRES") is null
        ? "PostgreSQL's initdb is neither on PATH nor under /usr/lib/postgresql."
        : null;

    public int Port { get; private set; }

    private string Server => $"Host=127.0.0.1;Port={Port};Database=postgres;Username=idem;Password='{Password}'";

    public async Task InitializeAsync()
    {
        if (ReasonToSkip is not null)
            return;

        using (var listener = new TcpListener(IPAddress.Loopback, 0))
        {
            listener.Start();
            Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        }

        string passwordFile = $"{_folder}.password";
        await File.WriteAllTextAsync(passwordFile, Password);
        await RunAsync("initdb", "--no-sync", "--no-locale", "-EUTF8", "--username=idem", "--auth=md5", $"--pwfile={passwordFile}");
        File.Delete(passwordFile);

        // Only the server's processes are ever killed, never the machine, so what they wrote survives without fsync.
        await File.AppendAllLinesAsync(
            Path.Combine(_folder, "postgresql.conf"),
            [$"port = {Port}", "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "fsync = off", "shared_buffers = 16MB"]);
        await StartAsync();
    }

    /// <summary>Returns the connection string of a store that no other test uses.</summary>
    public async Task<string> NewStoreAsync()
    {
        string schema = $"store{Interlocked.Increment(ref _schemas)}";
        await ExecuteAsync(Server, $"CREATE SCHEMA {schema}");
        return $"{Server};Search Path={schema}";
    }

    public static async Task<object?> ExecuteAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection($"{connectionString};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public Task StartAsync() => RunAsync("pg_ctl", "start", "--wait", "--log", Path.Combine(_folder, "log"));

    /// <summary>Stops the server as a crash would: without a checkpoint, and with its clients cut off.</summary>
    public Task CrashAsync() => RunAsync("pg_ctl", "stop", "--wait", "--mode=immediate");

    public async Task DisposeAsync()
    {
        if (File.Exists(Path.Combine(_folder, "postmaster.pid")))
            await CrashAsync();
        if (Directory.Exists(_folder))
            Directory.Delete(_folder, recursive: true);
    }

    private static string? FindBinaries()
    {
        const string Debian = "/usr/lib/postgresql";
        var installed = (Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : []).Select(version => Path.Combine(version, "bin"));
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Concat(installed.OrderDescending(StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering)))
            .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")) && File.Exists(Path.Combine(folder, "postgres")));
    }

    private async Task RunAsync(string program, params string[] arguments)
    {
        string folder = Binaries ?? throw new InvalidOperationException("IDEM_REQUIRE_POSTGRES is set, but PostgreSQL is not installed.");
        using var process = Process.Start(new ProcessStartInfo(Path.Combine(folder, program), arguments)
        {
            UserName = Environment.IsPrivilegedProcess ? "postgres" : "",
            WorkingDirectory = Path.GetTempPath(),
            Environment = { ["PGDATA"] = _folder },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        process.ExitCode.ShouldBe(0, string.Concat(output));
    }
}

/// <summary>A fact that needs a <see cref="PostgresCluster"/>.</summary>
public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = PostgresCluster.ReasonToSkip;
}
