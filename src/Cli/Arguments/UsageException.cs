namespace Idem.Cli.Arguments;

/// <summary>Arguments that make no sense, whatever the inputs hold.</summary>
internal sealed class UsageException(string message) : Exception(message);
