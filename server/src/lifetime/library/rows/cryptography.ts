// Algorithms, keys, certificates and identities.
import type { TypeRow } from "../row.ts";
import {
  BORROWS,
  DISPOSES_RECEIVER,
  each,
  FRESH,
  FRESH_LIGHTWEIGHT,
  MAY_KEEP,
  needs,
  role,
  takes,
  types,
  UNOWNED,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
} from "./shorthand.ts";

const CRYPTOGRAPHY = "System.Security.Cryptography";
const CERTIFICATES = `${CRYPTOGRAPHY}.X509Certificates`;

export const cryptographyRows: readonly TypeRow[] = [
  ...withTrait(
    "throwsAfterDispose",
    CRYPTOGRAPHY,
    "AsymmetricAlgorithm CngKey HashAlgorithm IncrementalHash X509Certificates.X509Certificate",
  ),
  ...withTrait("throwsAfterDispose", "System.Security", "SecureString"),
  // Clear is an older name for Dispose.
  ...types(
    CRYPTOGRAPHY,
    "AsymmetricAlgorithm CryptoStream FromBase64Transform HashAlgorithm SymmetricAlgorithm ToBase64Transform",
    {
      Clear: DISPOSES_RECEIVER,
    },
  ),
  ...withTrait("emptyDispose", CRYPTOGRAPHY, "AsymmetricAlgorithm DeriveBytes RandomNumberGenerator"),
  ...withTrait("harmless", CRYPTOGRAPHY, "FromBase64Transform ToBase64Transform"),
  // Every generator draws on the system's one source.
  ...withTrait("lightweight", CRYPTOGRAPHY, "RandomNumberGenerator"),
  ...withTrait(
    "moderate",
    CRYPTOGRAPHY,
    `AesCcm AesGcm AsymmetricAlgorithm ChaCha20Poly1305 DeriveBytes HashAlgorithm Kmac128 Kmac256 KmacXof128 KmacXof256
     MLDsa MLKem Shake128 Shake256 SP800108HmacCounterKdf SymmetricAlgorithm X509Certificates.X509Certificate`,
  ),
  {
    type: `${CRYPTOGRAPHY}.HashAlgorithm`,
    members: each("Initialize get_Can* get_HashSize get_InputBlockSize get_OutputBlockSize", WORKS_AFTER_DISPOSE),
  },
  {
    type: `${CRYPTOGRAPHY}.SymmetricAlgorithm`,
    // Microsoft's own samples pass a transform to a CryptoStream and never dispose it.
    members: each("CreateDecryptor CreateEncryptor", FRESH_LIGHTWEIGHT),
  },
  {
    type: `${CRYPTOGRAPHY}.CryptoStream`,
    traits: ["writer", "disposalDoesIo"],
    members: {
      ".ctor": [wraps("stream", "leaveOpen"), needs("transform")],
      ...each("Flush FlushAsync get_HasFlushedFinalBlock", WORKS_AFTER_DISPOSE),
    },
  },
  ...types(CRYPTOGRAPHY, "IncrementalHash Kmac128 Kmac256 KmacXof128 KmacXof256 Shake128 Shake256", { Clone: FRESH }),
  ...types(CRYPTOGRAPHY, "CompositeMLDsa MLDsa MLKem SlhDsa", each("GenerateKey Import*", FRESH)),
  ...types(CRYPTOGRAPHY, "CompositeMLDsaCng MLDsaCng MLKemCng SlhDsaCng", { GetKey: FRESH }),
  ...types(CRYPTOGRAPHY, "DSACng ECDiffieHellmanCng ECDsaCng RSACng", { get_Key: viewOf("receiver") }),
  { type: `${CRYPTOGRAPHY}.CngKey`, members: { Delete: DISPOSES_RECEIVER, Import: FRESH, get_Handle: UNOWNED } },
  // These duplicate the key that they are given.
  ...types(
    CRYPTOGRAPHY,
    `AesCng CompositeMLDsaCng DSACng ECDiffieHellmanCng ECDsaCng MLDsaCng MLKemCng RSACng SlhDsaCng
     DSAOpenSsl ECDiffieHellmanOpenSsl ECDsaOpenSsl MLDsaOpenSsl MLKemOpenSsl RSAOpenSsl SlhDsaOpenSsl`,
    { ".ctor": BORROWS },
  ),
  ...types(
    CRYPTOGRAPHY,
    "DSAOpenSsl ECDiffieHellmanOpenSsl ECDsaOpenSsl MLDsaOpenSsl MLKemOpenSsl RSAOpenSsl SlhDsaOpenSsl",
    {
      DuplicateKeyHandle: FRESH,
    },
  ),
  { type: `${CRYPTOGRAPHY}.SafeEvpPKeyHandle`, members: { DuplicateHandle: FRESH } },
  { type: `${CRYPTOGRAPHY}.ECDiffieHellman`, members: { get_PublicKey: UNOWNED } },
  { type: `${CRYPTOGRAPHY}.ECDiffieHellmanCng`, members: { DeriveSecretAgreementHandle: FRESH } },
  { type: `${CRYPTOGRAPHY}.ECDiffieHellmanCngPublicKey`, members: each("From* Import", FRESH) },
  ...types(
    CRYPTOGRAPHY,
    `DSASignatureDeformatter DSASignatureFormatter RSAOAEPKeyExchangeDeformatter RSAOAEPKeyExchangeFormatter
     RSAPKCS1KeyExchangeDeformatter RSAPKCS1KeyExchangeFormatter RSAPKCS1SignatureDeformatter
     RSAPKCS1SignatureFormatter`,
    { ".ctor": needs("key"), SetKey: takes("key", { neededBy: "receiver" }) },
  ),
  {
    type: `${CRYPTOGRAPHY}.SignatureDescription`,
    members: { CreateDigest: FRESH, ...each("CreateDeformatter CreateFormatter", needs("key")) },
  },
  { type: `${CRYPTOGRAPHY}.CryptoConfig`, members: { CreateFromName: MAY_KEEP } },
  { type: "System.Formats.Asn1.AsnWriter.Scope", traits: ["harmless"] },

  {
    type: `${CERTIFICATES}.X509Certificate`,
    members: {
      ".ctor": BORROWS,
      Reset: DISPOSES_RECEIVER,
      Import: role("reopens"),
      ...each("GetFormat get_Handle", WORKS_AFTER_DISPOSE),
    },
  },
  {
    type: `${CERTIFICATES}.X509Certificate2`,
    members: {
      ".ctor": BORROWS,
      ...each("CopyWithPrivateKey GetCompositeMLDsa* GetECDiffieHellman* GetML* GetSlhDsa*", FRESH),
    },
  },
  ...types(CERTIFICATES, "DSACertificateExtensions ECDsaCertificateExtensions RSACertificateExtensions", {
    "*": FRESH,
  }),
  {
    type: `${CERTIFICATES}.PublicKey`,
    members: { ".ctor": BORROWS, ...each("GetCompositeMLDsa* GetDSA* GetEC* GetML* GetRSA* GetSlhDsa*", FRESH) },
  },
  {
    type: `${CERTIFICATES}.X509CertificateLoader`,
    members: each("LoadCertificate* LoadPkcs12 LoadPkcs12FromFile", FRESH),
  },
  {
    type: `${CERTIFICATES}.CertificateRequest`,
    members: { ".ctor": needs("key"), ...each("Create CreateSelfSigned", FRESH) },
  },
  { type: `${CERTIFICATES}.X509SignatureGenerator`, members: { "Create*": needs("key") } },
  // Collections of certificates are given to clients and stores that go on using them, and nothing disposes them.
  ...types(CERTIFICATES, "X509CertificateCollection X509Certificate2Collection", {
    ...each(".ctor Add* Insert set_Item", MAY_KEEP),
    get_Item: UNOWNED,
  }),
  { type: `${CERTIFICATES}.X509ChainElement`, members: { get_Certificate: UNOWNED } },
  {
    type: `${CERTIFICATES}.X509Chain`,
    traits: ["moderate"],
    members: { Build: role("reopens"), Reset: DISPOSES_RECEIVER, get_ChainElements: viewOf("receiver") },
  },
  // A store copies the certificate that it is given.
  {
    type: `${CERTIFICATES}.X509Store`,
    members: { Open: role("reopens"), ...each("get_IsOpen get_Location get_Name", WORKS_AFTER_DISPOSE) },
  },
  { type: `${CRYPTOGRAPHY}.Xml.KeyInfoX509Data`, members: { AddCertificate: MAY_KEEP } },
  { type: `${CRYPTOGRAPHY}.Xml.EncryptedXml`, members: { AddKeyNameMapping: MAY_KEEP } },

  { type: "System.Security.SecureString", traits: ["lightweight"], members: { Copy: FRESH } },
  {
    type: "System.Security.Principal.WindowsIdentity",
    traits: ["moderate"],
    members: { ".ctor": BORROWS, GetCurrent: FRESH, Impersonate: FRESH },
  },
  { type: "System.Security.Principal.WindowsImpersonationContext", members: { Undo: DISPOSES_RECEIVER } },
  { type: "System.Security.Principal.WindowsPrincipal", members: { ".ctor": needs("ntIdentity") } },
  { type: "System.Security.Claims.ClaimsPrincipal", members: { "AddIdentit*": MAY_KEEP } },
];
