using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Idem.Hosting.Endpoint;

/// <summary>The parameters of an address and of a form. ASP.NET's readers would let through escapes that are not UTF-8.</summary>
internal sealed class Parameters
{
    private const int MaxCount = 10_000;

    private readonly List<(string Name, string Value)> _pairs = [];

    public static Parameters OfAddress(HttpRequest request)
    {
        var parameters = new Parameters();
        if (request.QueryString.Value is ['?', .. var text])
            parameters.AddForm(Encoding.UTF8.GetBytes(text));
        return parameters;
    }

    public void Add(string name, string value)
    {
        if (_pairs.Count == MaxCount)
            throw new Refusal(StatusCodes.Status400BadRequest, $"The request has more than {MaxCount} parameters.");
        _pairs.Add((name, value));
    }

    public void AddForm(ArraySegment<byte> form)
    {
        foreach (var range in form.AsSpan().Split((byte)'&'))
        {
            var pair = form[range];
            int equals = pair.AsSpan().IndexOf((byte)'=');
            Add(Unescape(equals < 0 ? pair : pair[..equals]), equals < 0 ? "" : Unescape(pair[(equals + 1)..]));
        }
    }

    public bool Has(string name) => _pairs.Exists(pair => pair.Name == name);

    public List<string> All(string name) => [.. _pairs.Where(pair => pair.Name == name).Select(pair => pair.Value)];

    public string? One(string name) => All(name) switch
    {
        [] => null,
        [var value] => value,
        _ => throw new Refusal(StatusCodes.Status400BadRequest, $"The request has more than one {name}."),
    };

    private static string Unescape(ArraySegment<byte> text) =>
        RequestBody.Decode(WebUtility.UrlDecodeToBytes(text.Array, text.Offset, text.Count), "A parameter");
}
