// The command that writes dist/.

import { buildSite } from "./site.ts";

buildSite("dist");
