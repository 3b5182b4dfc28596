import { nameOf } from './paths';

const SECRET_FOLDER = /(^|\/)\.(ssh|aws|gnupg)\//;
const SECRET_FILE =
  /^\.env|\.env$|^\.(npmrc|netrc|pypirc|pgpass|htpasswd|git-credentials|dev\.vars|yarnrc(\.yml)?)$|^id_(rsa|dsa|ecdsa|ed25519)|\.(pem|key|p8|p12|pfx|jks|keystore|ppk|tfvars|tfstate)$/i;
const CREDENTIAL_NAME =
  /(^|[._-])(secrets?|credentials?|passwords?|token|(api|private|service)[_-]?(keys?|account(key)?))([._-]|$)/i;
const DATA_FILE = /^\.?[^.]*$|\.(json|ya?ml|toml|txt|ini|conf|cfg|properties|xml|csv)$/i;

/** Whether a file may hold credentials. Such a file is never read and never listed. */
export function isSecret(path: string): boolean {
  const name = nameOf(path);
  return (
    SECRET_FILE.test(name) ||
    SECRET_FOLDER.test(path) ||
    (DATA_FILE.test(name) && CREDENTIAL_NAME.test(name))
  );
}
