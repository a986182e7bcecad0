using System.Security.Cryptography;
using System.Text;

namespace Idem.Engine.Expressions.Functions;

/// <summary>MD5 to SHA512: checksums of a string's UTF-8, in lower-case hexadecimal.</summary>
internal static class Hashes
{
    public static Literal? Of(Builtin function, Term term)
    {
        if (term.AsSimple() is null)
            return null;

        var algorithm = function switch
        {
            Builtin.Md5 => HashAlgorithmName.MD5,
            Builtin.Sha1 => HashAlgorithmName.SHA1,
            Builtin.Sha256 => HashAlgorithmName.SHA256,
            Builtin.Sha384 => HashAlgorithmName.SHA384,
            _ => HashAlgorithmName.SHA512,
        };
        return new Literal(Convert.ToHexStringLower(CryptographicOperations.HashData(algorithm, Encoding.UTF8.GetBytes(term.Value))));
    }
}
