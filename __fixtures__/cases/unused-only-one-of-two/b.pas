unit B;

{$mode objfpc}{$H+}

interface

uses
  Plugin;

const
  Two = 2;

implementation

end.
