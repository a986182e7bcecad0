using System.IO.Compression;

namespace Idem.Engine.Formats.Writing;

/// <summary>Writes a file beside its place and then renames it, so that the old one stays whole until the new one is.</summary>
internal static class AtomicFile
{
    /// <summary>Writes a file, gzipped if its name ends in <c>.gz</c>.</summary>
    /// <exception cref="IdemException">The file cannot be written.</exception>
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        try
        {
            if (Directory.Exists(path))
                throw new IdemException($"{path}: This is a folder, but a file is needed.");

            using var device = OpenIfDevice(path);
            await (device is null ? ReplaceAsync(path, Compress) : Compress(device)).ConfigureAwait(false);
        }
        catch (DirectoryNotFoundException exception)
        {
            throw new IdemException($"{path}: The folder does not exist.", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IdemException($"{path}: The file cannot be written. {exception.Message}", exception);
        }

        async Task Compress(Stream file)
        {
            using var gzip = RdfFormats.NamesGzip(path) ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
            await write(gzip ?? file).ConfigureAwait(false);
        }
    }

    /// <summary>A pipe or a device must be written to, not replaced. Opening also proves that an existing file may be written.</summary>
    private static FileStream? OpenIfDevice(string path)
    {
        if (!File.Exists(path))
            return null;

        var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!file.CanSeek || Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            return file;

        file.Dispose();
        return null;
    }

    private static async Task ReplaceAsync(string path, Func<Stream, Task> write)
    {
        var named = new FileInfo(path);
        string target = named.LinkTarget is null ? named.FullName : named.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp");
        var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        try
        {
            using (file)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                await write(file).ConfigureAwait(false);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch
        {
            File.Delete(draft);
            throw;
        }
    }
}
