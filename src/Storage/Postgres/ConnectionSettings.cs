using Npgsql;

namespace Idem.Storage.Postgres;

/// <summary>Reads a connection string, or psql's URL, which Npgsql does not know. No error repeats a password.</summary>
internal static class ConnectionSettings
{
    public static NpgsqlConnectionStringBuilder Parse(string connectionString)
    {
        var settings = connectionString.Trim().Split("://", 2) is [var scheme, var rest] && IsPostgres(scheme)
            ? FromUrl(rest)
            : FromKeywords(connectionString);
        if (string.IsNullOrWhiteSpace(settings.Host))
            throw Invalid("It names no host.");

        // A write must not join the caller's TransactionScope, which could undo it after it was acknowledged.
        settings.Enlist = false;
        settings.TcpKeepAlive = true;
        settings.ApplicationName ??= "Idem";
        return settings;
    }

    private static bool IsPostgres(string scheme) => scheme.ToLowerInvariant() is "postgres" or "postgresql";

    private static NpgsqlConnectionStringBuilder FromKeywords(string connectionString)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(connectionString);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw Invalid("Npgsql does not know one of its keywords or values.");
        }
    }

    // user:password@host:port,host:port/database?name=value&name=value
    private static NpgsqlConnectionStringBuilder FromUrl(string url)
    {
        var (location, query) = Cut(url, '?');
        var (authority, database) = Cut(location, '/');
        int at = authority.LastIndexOf('@');
        if (at < 0 && url.Contains('@') && !authority.Split(',').All(HasValidPort))
            throw Invalid("A / or ? in its password must be percent-encoded.");

        var (user, password) = Cut(authority[..Math.Max(at, 0)], ':');
        string hosts = authority[(at + 1)..];
        if (!hosts.Split(',').All(HasValidPort))
            throw Invalid("Its port is not a number from 1 to 65535.");

        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Decode(hosts) ?? "localhost",
            Username = Decode(user),
            Password = Decode(password),
            Database = Decode(database),
        };
        foreach (var (name, value) in query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(parameter => Cut(parameter, '=')))
            Set(settings, Uri.UnescapeDataString(name), Uri.UnescapeDataString(value));
        return settings;
    }

    private static bool HasValidPort(string host) =>
        host.LastIndexOf(':') is var colon
        && (colon <= host.LastIndexOf(']') || (ushort.TryParse(host.AsSpan(colon + 1), out ushort port) && port > 0));

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        string keyword = name switch
        {
            "user" => "Username",
            "dbname" => "Database",
            "connect_timeout" => "Timeout",
            "sslrootcert" => "Root Certificate",
            "sslcert" => "SSL Certificate",
            "gssencmode" => "GSS Encryption Mode",
            _ => name.Replace('_', ' '),
        };
        try
        {
            settings[keyword] = name == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw Invalid(name.All(letter => char.IsAsciiLetter(letter) || letter == '_')
                ? $"Npgsql does not know its parameter {name}, or that parameter's value."
                : "One of its parameters has no valid name.");
        }
    }

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");

    private static string? Decode(string text) => text.Length == 0 ? null : Uri.UnescapeDataString(text);

    private static ArgumentException Invalid(string reason) => new(
        $"The PostgreSQL connection string is not valid. {reason} "
        + "Write Host=HOST;Database=NAME;Username=USER;Password=SECRET or postgresql://USER:SECRET@HOST/NAME.");
}
