unit Other;

{$mode objfpc}{$H+}

interface

{$IFDEF FULL}
const
  Greeting = 'other';
{$ENDIF}

implementation

end.
