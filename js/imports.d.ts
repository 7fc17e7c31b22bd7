// The build turns an imported style sheet or piece of markup into its text.
declare module '*.css' {
  const text: string;
  export default text;
}
declare module '*.html' {
  const text: string;
  export default text;
}
declare module '*.svg' {
  const text: string;
  export default text;
}

// Written in by the build: see scripts/lib/emulation-version.js.
declare const EMULATION_ID: string;
declare const EMULATION_DATE: number;
