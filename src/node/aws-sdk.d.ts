// An optional peer, which need not be installed to build.
declare module '@aws-sdk/credential-provider-node' {
  export function defaultProvider(): () => Promise<{ accessKeyId: string; secretAccessKey: string }>;
}
